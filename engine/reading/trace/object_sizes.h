#pragma once

#include "engine/core/column.h"
#include "engine/core/units.h"

namespace cachescope {

/// The largest size that each object was seen with. While all are the same, no table is kept.
class ObjectSizes
{
public:
    std::uint64_t operator[](KeyId id) const { return isUniform() ? m_uniform : (m_table[id] & ~flags); }
    bool isUniform() const { return m_table.empty(); }
    void prefetch(KeyId id) const
    {
        if (!isUniform())
            m_table.prefetch(id);
    }

    /// For ids that come in order of first use, from 0.
    void addDense(std::span<const KeyId> ids, std::span<const std::uint64_t> sizes, std::size_t keyCount);
    /// For any ids below `keyCount`.
    void add(std::span<const KeyId> ids, std::span<const std::uint64_t> sizes, std::size_t keyCount);

    Bytes total() const { return Bytes(m_total); }
    Bytes largest() const { return Bytes(m_largest); }
    std::uint64_t resizedObjects() const { return m_resized; }

private:
    static constexpr std::uint64_t seen = 1ULL << 63U;
    static constexpr std::uint64_t resized = 1ULL << 62U;
    static constexpr std::uint64_t flags = seen | resized;

    Column<std::uint64_t> m_table;
    std::uint64_t m_uniform = 0;
    std::size_t m_uniformKeys = 0;
    std::uint64_t m_total = 0;
    std::uint64_t m_largest = 0;
    std::uint64_t m_resized = 0;
};

/// Adds to a total of bytes, and throws ResourceError past 64 bits.
void addBytes(std::uint64_t& total, std::uint64_t count, std::uint64_t size);

} // namespace cachescope
