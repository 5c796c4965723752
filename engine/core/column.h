#pragma once

#include "engine/core/buffer.h"

#include <algorithm>
#include <span>
#include <type_traits>
#include <utility>

namespace cachescope {

/// A large array that counts against the memory limit, and moves to a temporary file beyond it. New elements are all
/// zero bits, and cost nothing until touched.
template <typename T>
class Column
{
    static_assert(std::is_trivially_copyable_v<T>);

public:
    Column()
        : Column(0)
    {
    }
    explicit Column(std::size_t size, AccessPattern pattern = AccessPattern::Random)
        : m_buffer(pattern)
    {
        growTo(size);
    }

    std::size_t size() const { return m_size; }
    bool empty() const { return m_size == 0; }
    T* data() { return static_cast<T*>(m_buffer.data()); }
    const T* data() const { return static_cast<const T*>(m_buffer.data()); }
    T& operator[](std::size_t index) { return data()[index]; }
    const T& operator[](std::size_t index) const { return data()[index]; }
    T* begin() { return data(); }
    T* end() { return data() + m_size; }
    const T* begin() const { return data(); }
    const T* end() const { return data() + m_size; }

    void growTo(std::size_t size)
    {
        if (size * sizeof(T) > m_buffer.size())
            m_buffer.growTo(size * sizeof(T));
        m_size = std::max(m_size, size);
    }

    void append(std::span<const T> values)
    {
        const std::size_t at = m_size;
        growTo(at + values.size());
        std::copy(values.begin(), values.end(), data() + at);
    }

    void prefetch(std::size_t index) const { __builtin_prefetch(data() + index); }

    /// Lets the system drop these elements from memory if the column is in a file. A scan calls this for what it has
    /// passed.
    void pageOut(std::size_t begin, std::size_t end) const { m_buffer.pageOut(begin * sizeof(T), end * sizeof(T)); }

private:
    Buffer m_buffer;
    std::size_t m_size = 0;
};

/// How many iterations ahead a loop prefetches its random accesses.
inline constexpr std::size_t prefetchDistance = 24;

} // namespace cachescope
