#include "engine/features/programs/recording/reference_log.h"

namespace cachescope {

void ReferenceLog::add(const PackedFrame& frame)
{
    const std::size_t begin = m_bytes.size();
    m_bytes.append(frame.packed);
    m_frames.push_back({frame.header, begin, m_bytes.size(), m_definitions.images().size() - 1});
    pageOut(m_frames.size() - 1);
}

ReferenceLog::Entry ReferenceLog::operator[](std::size_t index) const
{
    const StoredFrame& stored = m_frames[index];
    return {{stored.header, {m_bytes.data() + stored.begin, stored.end - stored.begin}}, stored.image};
}

void ReferenceLog::pageOut(std::size_t index) const
{
    m_bytes.pageOut(m_frames[index].begin, m_frames[index].end);
}

std::uint64_t ReferenceLog::references(Ops ops) const
{
    std::uint64_t count = 0;
    for (std::size_t index = 0; index < size(); ++index)
        count += (*this)[index].frame.references(ops);
    return count;
}

} // namespace cachescope
