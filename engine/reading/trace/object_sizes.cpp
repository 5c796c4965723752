#include "engine/reading/trace/object_sizes.h"

#include "engine/core/errors.h"

namespace cachescope {

void addBytes(std::uint64_t& total, std::uint64_t count, std::uint64_t size)
{
    std::uint64_t bytes = 0;
    if (__builtin_mul_overflow(count, size, &bytes) || __builtin_add_overflow(total, bytes, &total))
        throw ResourceError("the sizes add up to more than the limit of 16 EiB");
}

void ObjectSizes::addDense(std::span<const KeyId> ids, std::span<const std::uint64_t> sizes, std::size_t keyCount)
{
    if (ids.empty())
        return;
    if (isUniform()) {
        if (m_uniformKeys == 0)
            m_largest = m_uniform = sizes.front();
        std::uint64_t differences = 0;
        for (const std::uint64_t size : sizes)
            differences |= size ^ m_uniform;
        if (differences == 0) {
            addBytes(m_total, keyCount - m_uniformKeys, m_uniform);
            m_uniformKeys = keyCount;
            return;
        }
        m_table.growTo(keyCount);
        std::fill_n(m_table.data(), m_uniformKeys, m_uniform | seen);
    }
    add(ids, sizes, keyCount);
}

void ObjectSizes::add(std::span<const KeyId> ids, std::span<const std::uint64_t> sizes, std::size_t keyCount)
{
    m_table.growTo(keyCount);
    for (std::size_t i = 0; i < ids.size(); ++i) {
        if (i + prefetchDistance < ids.size())
            m_table.prefetch(ids[i + prefetchDistance]);
        std::uint64_t& entry = m_table[ids[i]];
        if ((entry & ~resized) == (sizes[i] | seen))
            continue;
        const std::uint64_t known = entry & ~flags;
        const std::uint64_t size = std::max(known, sizes[i]);
        m_resized += (entry & flags) == seen ? 1 : 0;
        entry = size | (entry == 0 ? seen : flags);
        addBytes(m_total, 1, size - known);
        m_largest = std::max(m_largest, size);
    }
}

} // namespace cachescope
