#pragma once

#include "engine/reading/trace/object_sizes.h"

#include <vector>

namespace cachescope {

/// The bytes that an LRU cache needs to hit each access: the object itself and the distinct others since its last use.
/// As in the fast method, that is all that was placed since then, less what has died, kept in a tree of suffix sums.
class ByteDistanceCounter
{
public:
    ByteDistanceCounter(const ObjectSizes& sizes, std::size_t keyCount);

    /// Nothing for a first use.
    std::optional<Bytes> access(KeyId id);
    void prefetch(KeyId id) const
    {
        m_positions.prefetch(id);
        m_sizes.prefetch(id);
    }

private:
    static constexpr std::size_t fanOut = 8;

    void place(KeyId id);
    void renumber();

    const ObjectSizes& m_sizes;
    /// 0 stands for "never used".
    Column<std::uint32_t> m_positions;
    Column<KeyId> m_owners;
    /// All bytes placed up to and including each position.
    Column<std::uint64_t> m_placed;
    std::vector<Column<std::uint64_t>> m_deadAfter;
    std::uint32_t m_last = 0;
};

} // namespace cachescope
