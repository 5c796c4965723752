#pragma once

#include "engine/features/programs/recording/definitions.h"
#include "engine/features/programs/recording/variable_map.h"

namespace cachescope {

/// A global, or one block of the heap.
struct MemoryBlock
{
    std::uint64_t start = 0;
    Bytes size;

    bool isArray() const { return size.count() >= WireSmallestArray; }
};

/// Tracks which variable each address belongs to, while the frames are decoded in order.
class VariableTracker
{
public:
    /// If `keepsBlocks`, it also keeps where each large block lies, and the first few small ones of each variable.
    explicit VariableTracker(bool keepsBlocks = false)
        : m_keepsBlocks(keepsBlocks)
    {
    }

    /// Queues the changes to the variables for the next frame of references, after applying any left from the frame
    /// before.
    void expect(const PackedFrame& frame, const Definitions::Image& image);
    /// Applies the changes that are due before the frame's `run`-th run. Returns the run at which the next change is
    /// due, or UINT64_MAX.
    std::uint64_t advanceTo(std::uint64_t run);
    const VariableMap& map() const { return m_map; }
    /// The block that holds an address, if it was kept and belongs to `variable`.
    std::optional<MemoryBlock> blockAt(std::uint64_t address, VariableId variable) const;

private:
    struct Change
    {
        std::uint64_t run;
        std::uint64_t start;
        std::uint64_t size;
        VariableId variable;
    };

    bool isWorthKeeping(const Change& change);
    void noteBlock(const Change& change);

    bool m_keepsBlocks;
    /// By start.
    std::map<std::uint64_t, Change> m_blocks;
    /// By variable.
    std::vector<std::uint8_t> m_smallBlocksKept;
    FrameUnpacker m_unpacker;
    Allowance m_allowance{Bytes(16U << 20U), 4096};
    VariableMap m_map;
    std::uint64_t m_base = 0;
    std::vector<Change> m_changes;
    std::size_t m_made = 0;
};

} // namespace cachescope
