#pragma once

#include "engine/core/descriptor.h"

#include <cstddef>
#include <cstdint>

namespace cachescope {

/// Decides which buffers move to a file first. Sequential data is almost as fast from there, so it moves once half of
/// the memory limit is in use.
enum class AccessPattern : std::uint8_t { Random, Sequential };

/// Growable zero-filled bytes: on the heap while small, then in huge pages, and in a mapped temporary file once the
/// memory limit is reached.
class Buffer
{
public:
    explicit Buffer(AccessPattern pattern)
        : m_pattern(pattern)
    {
    }
    // The moves and the destructor pass no member's address to a call, so that the compiler can keep a local object
    // that owns a Buffer in registers.
    Buffer(Buffer&& other) noexcept
        : m_data(std::exchange(other.m_data, nullptr))
        , m_size(std::exchange(other.m_size, 0))
        , m_file(std::move(other.m_file))
        , m_pattern(other.m_pattern)
    {
    }
    Buffer& operator=(Buffer&& other) noexcept
    {
        std::swap(m_data, other.m_data);
        std::swap(m_size, other.m_size);
        std::swap(m_file, other.m_file);
        std::swap(m_pattern, other.m_pattern);
        return *this;
    }
    ~Buffer() { release(m_data, m_size, m_file.isOpen()); }

    void* data() const { return m_data; }
    std::size_t size() const { return m_size; }

    /// Throws ResourceError if neither memory nor disk has room.
    void growTo(std::size_t bytes);
    /// Lets the system take a file-backed range out of memory. Its content stays.
    void pageOut(std::size_t begin, std::size_t end) const;

private:
    bool fitsInMemory(std::size_t bytes) const;
    void growOnHeap(std::size_t bytes);
    void growInMemory(std::size_t bytes);
    void growInFile(std::size_t bytes);
    static void release(void* data, std::size_t size, bool isInFile) noexcept;

    void* m_data = nullptr;
    std::size_t m_size = 0;
    Descriptor m_file;
    AccessPattern m_pattern;
};

} // namespace cachescope
