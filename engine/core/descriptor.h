#pragma once

#include <fcntl.h>
#include <unistd.h>

#include <cerrno>
#include <cstdint>
#include <span>
#include <string_view>
#include <utility>

namespace cachescope {

/// Owns a file descriptor.
class Descriptor
{
public:
    Descriptor() = default;
    explicit Descriptor(int number)
        : m_number(number)
    {
    }
    Descriptor(Descriptor&& other) noexcept
        : m_number(std::exchange(other.m_number, -1))
    {
    }
    Descriptor& operator=(Descriptor&& other) noexcept
    {
        std::swap(m_number, other.m_number);
        return *this;
    }
    ~Descriptor()
    {
        if (isOpen())
            ::close(m_number);
    }

    bool isOpen() const { return m_number >= 0; }
    int number() const { return m_number; }

    Descriptor duplicate() const { return Descriptor(::fcntl(m_number, F_DUPFD_CLOEXEC, 0)); }

    /// Fills `into` from that offset, and says whether the file had so many bytes. The file's position stays.
    bool readAt(std::uint64_t offset, std::span<char> into) const
    {
        while (!into.empty()) {
            const ssize_t count = ::pread(m_number, into.data(), into.size(), static_cast<off_t>(offset));
            if (count == 0 || (count < 0 && errno != EINTR))
                return false;
            offset += count < 0 ? 0 : static_cast<std::size_t>(count);
            into = into.subspan(count < 0 ? 0 : static_cast<std::size_t>(count));
        }
        return true;
    }

    /// On failure errno says why.
    bool writeAll(std::string_view bytes) const
    {
        while (!bytes.empty()) {
            const ssize_t written = ::write(m_number, bytes.data(), bytes.size());
            if (written < 0 && errno != EINTR)
                return false;
            bytes.remove_prefix(written < 0 ? 0 : static_cast<std::size_t>(written));
        }
        return true;
    }

private:
    int m_number = -1;
};

} // namespace cachescope
