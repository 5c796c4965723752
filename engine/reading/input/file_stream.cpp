#include "engine/reading/input/file_stream.h"

#include "engine/core/text.h"

#include <fcntl.h>
#include <poll.h>
#include <sys/stat.h>

#include <thread>

namespace cachescope {

FileStream::FileStream(Descriptor file, AtEnd atEnd)
    : m_file(std::move(file))
{
    struct stat status = {};
    if (::fstat(m_file.number(), &status) != 0)
        throw InputError("cannot be opened: " + describeErrno(errno));
    if (S_ISDIR(status.st_mode))
        throw InputError("is a folder, not a trace file");
    m_regular = S_ISREG(status.st_mode);
    m_follow = m_regular && atEnd == AtEnd::WaitForMore;
    if (m_regular && !m_follow)
        m_size = static_cast<std::uint64_t>(status.st_size);
    // The default 64 KiB makes both sides of a fast pipe sleep all the time.
    if (S_ISFIFO(status.st_mode))
        ::fcntl(m_file.number(), F_SETPIPE_SZ, 1 << 20);
}

std::unique_ptr<FileStream> FileStream::open(const std::string& path, AtEnd atEnd)
{
    const bool standardInput = path == "-";
    Descriptor file(standardInput ? ::fcntl(STDIN_FILENO, F_DUPFD_CLOEXEC, 0)
                                  : ::open(path.c_str(), O_RDONLY | O_NONBLOCK | O_CLOEXEC));
    if (!file.isOpen())
        throw InputError("cannot be opened: " + describeErrno(errno));
    auto stream = std::make_unique<FileStream>(std::move(file), atEnd);
    stream->m_hasPath = !standardInput;
    return stream;
}

std::optional<std::size_t> FileStream::read(std::span<char> into)
{
    pollfd request{m_file.number(), POLLIN, 0};
    if (!m_regular && ::poll(&request, 1, static_cast<int>(readPatience.count())) <= 0)
        return 0;
    const ssize_t count = ::read(m_file.number(), into.data(), into.size());
    if (count < 0 && errno != EAGAIN && errno != EINTR)
        throw BrokenStream("reading was cut short: " + describeErrno(errno));
    if (count == 0 && !m_follow)
        return std::nullopt;
    if (count == 0)
        waitForGrowth();
    const std::size_t received = count > 0 ? static_cast<std::size_t>(count) : 0;
    m_position += received;
    return received;
}

std::optional<double> FileStream::fractionRead() const
{
    if (!m_size || *m_size == 0)
        return std::nullopt;
    return std::min(1.0, static_cast<double>(m_position) / static_cast<double>(*m_size));
}

void FileStream::waitForGrowth() const
{
    struct stat status = {};
    if (::fstat(m_file.number(), &status) == 0 && static_cast<std::uint64_t>(status.st_size) < m_position)
        throw BrokenStream("the file was truncated while it was being followed");
    std::this_thread::sleep_for(readPatience);
}

} // namespace cachescope
