#include "engine/features/programs/recording/frame_storage.h"

#include "engine/core/resources.h"
#include "engine/core/text.h"

#include <fmt/format.h>

#include <sys/stat.h>

namespace cachescope {

FrameStorage::FrameStorage(Descriptor file)
    : m_file(std::move(file))
    , m_isInRecording(m_file.isOpen())
    , m_versionAtFirst(fileVersion())
    , m_mostInMemory(8U << 20U)
{
}

std::array<std::int64_t, 3> FrameStorage::fileVersion() const
{
    struct stat status = {};
    ::fstat(m_file.number(), &status);
    return {status.st_size, status.st_ctim.tv_sec, status.st_ctim.tv_nsec};
}

FrameStorage::Address FrameStorage::add(const PackedFrame& frame, FrameLocation inRecording)
{
    const auto size = static_cast<std::uint32_t>(frame.packed.size());
    if (m_isInRecording)
        return {inRecording, size, true};
    if (m_bytes.size() + size <= m_mostInMemory) {
        const std::lock_guard lock(m_mutex);
        const std::size_t begin = m_bytes.size();
        m_bytes.append(frame.packed);
        m_bytes.pageOut(begin, m_bytes.size());
        return {{begin}, size, false};
    }
    if (!m_file.isOpen())
        m_file = resources::openNamelessFile();
    if (!m_file.isOpen() || !m_file.writeAll(frame.packed))
        refuseToKeepRecording();
    return {{std::exchange(m_written, m_written + size)}, size, true};
}

PackedFrame FrameStorage::read(const WireHeader& header, Address address, std::vector<char>& buffer) const
{
    buffer.resize(std::max<std::size_t>(buffer.size(), address.size));
    const PackedFrame frame{header, {buffer.data(), address.size}};
    const std::uint64_t offset = address.location.offset;
    if (!address.isInFile) {
        const std::lock_guard lock(m_mutex);
        std::copy_n(m_bytes.data() + offset, address.size, buffer.data());
        m_bytes.pageOut(offset, offset + address.size);
        return frame;
    }
    // The checksum was right when the frame was first read, so it is worth its time only if the file has changed since.
    if (!m_file.readAt(offset, {buffer.data(), address.size})
        || (m_isInRecording && fileVersion() != m_versionAtFirst && frame.checksum() != address.location.checksum))
        throw InputError("the recording's file has changed, or can no longer be read; open it again");
    return frame;
}

void refuseToKeepRecording()
{
    throw ResourceError(fmt::format("cannot keep the recording in {}: {}; set TMPDIR to a folder with room",
                                    printable(resources::spillDirectory()), describeErrno(errno)));
}

} // namespace cachescope
