#pragma once

#include "engine/features/programs/recording/definitions.h"
#include "engine/features/programs/recording/variable_map.h"

namespace cachescope {

/// Tracks which variable each address belongs to, while the frames are decoded in order.
class VariableTracker
{
public:
    /// If `keepsArrays`, it also keeps where each large global and heap block starts.
    explicit VariableTracker(bool keepsArrays = false)
        : m_keepsArrays(keepsArrays)
    {
    }

    /// Queues the changes to the variables for the next frame of references, after applying any left from the frame
    /// before.
    void expect(const PackedFrame& frame, const Definitions::Image& image);
    /// Applies the changes that are due before the frame's `run`-th run. Returns the run at which the next change is
    /// due, or UINT64_MAX.
    std::uint64_t advanceTo(std::uint64_t run);
    const VariableMap& map() const { return m_map; }
    /// How far an address lies from the start of its global or heap block. Nothing unless that block is large, and
    /// belongs to `variable`.
    std::optional<Bytes> offsetInArray(std::uint64_t address, VariableId variable) const;

private:
    struct Change
    {
        std::uint64_t run;
        std::uint64_t start;
        std::uint64_t size;
        VariableId variable;
    };

    void noteArray(const Change& change);

    bool m_keepsArrays;
    /// By start.
    std::map<std::uint64_t, Change> m_arrays;
    FrameUnpacker m_unpacker;
    Allowance m_allowance{Bytes(16U << 20U), 4096};
    VariableMap m_map;
    std::uint64_t m_base = 0;
    std::vector<Change> m_changes;
    std::size_t m_made = 0;
};

} // namespace cachescope
