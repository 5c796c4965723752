#pragma once

#include "engine/reading/trace/object_sizes.h"

#include <vector>

namespace cachescope {

/// The bytes that an LRU cache needs to hit each access: the object itself and the distinct others since its last use.
/// As in fast_method.cpp, each access takes the next position, which dies when its key is used again. The answer is the
/// bytes at all positions since the key's last one, less those at dead positions, which a tree of suffix sums gives.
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
    /// The position of each key's last use, or 0 if it was never used.
    Column<std::uint32_t> m_positions;
    Column<KeyId> m_owners;
    /// For each position, the total size of the accesses up to and including it.
    Column<std::uint64_t> m_placed;
    std::vector<Column<std::uint64_t>> m_deadAfter;
    std::uint32_t m_last = 0;
};

} // namespace cachescope
