#include "engine/locality/byte_distance.h"

namespace cachescope {

ByteDistanceCounter::ByteDistanceCounter(const ObjectSizes& sizes, std::size_t keyCount)
    : m_sizes(sizes)
    , m_positions(keyCount)
    , m_owners(keyCount + keyCount / 2 + 1024)
    , m_placed(m_owners.size())
{
    for (std::size_t last = m_owners.size(); last > 0; last /= fanOut)
        m_deadAfter.emplace_back(last + fanOut);
}

std::optional<Bytes> ByteDistanceCounter::access(KeyId id)
{
    if (m_last + std::size_t{1} == m_owners.size())
        renumber();
    std::optional<Bytes> needed;
    if (const std::uint32_t position = m_positions[id]) {
        const std::uint64_t size = m_sizes[id];
        std::uint64_t bytes = size + m_placed[m_last] - m_placed[position];
        std::size_t index = position;
        for (Column<std::uint64_t>& level : m_deadAfter) {
            bytes -= level[index];
            std::uint64_t* node = &level[index - index % fanOut];
            for (std::size_t child = 0; child < fanOut; ++child)
                node[child] += size & (0 - static_cast<std::uint64_t>(child < index % fanOut));
            index /= fanOut;
        }
        needed = Bytes(bytes);
    }
    place(id);
    return needed;
}

void ByteDistanceCounter::place(KeyId id)
{
    m_positions[id] = ++m_last;
    m_owners[m_last] = id;
    m_placed[m_last] = m_placed[m_last - 1] + m_sizes[id];
}

void ByteDistanceCounter::renumber()
{
    const std::uint32_t last = std::exchange(m_last, 0);
    for (std::uint32_t position = 1; position <= last; ++position) {
        if (m_positions[m_owners[position]] == position)
            place(m_owners[position]);
    }
    for (Column<std::uint64_t>& level : m_deadAfter)
        std::fill(level.begin(), level.end(), 0);
}

} // namespace cachescope
