#pragma once

#include "engine/core/column.h"
#include "engine/features/programs/recording/definitions.h"

namespace cachescope {

/// Every reference of a memory trace, unfiltered and with its exact address and size, in compressed frames. One thread
/// fills the log; once it is finished, many may read it.
class ReferenceLog
{
public:
    struct Entry
    {
        PackedFrame frame;
        std::size_t image = 0;
    };

    Definitions& definitions() { return m_definitions; }
    const Definitions& definitions() const { return m_definitions; }

    /// A frame of references, or of changes to the variables.
    void add(const PackedFrame& frame);

    std::size_t size() const { return m_frames.size(); }
    Entry operator[](std::size_t index) const;
    /// Lets the system drop a frame from memory, once a replay has passed it.
    void pageOut(std::size_t index) const;
    std::uint64_t references(Ops ops) const;

private:
    struct StoredFrame
    {
        WireHeader header;
        std::size_t begin;
        std::size_t end;
        std::size_t image;
    };

    Definitions m_definitions;
    Column<char> m_bytes{0, AccessPattern::Sequential};
    std::vector<StoredFrame> m_frames;
};

} // namespace cachescope
