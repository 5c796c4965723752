#include "engine/core/buffer.h"

#include "engine/core/errors.h"
#include "engine/core/humanize.h"
#include "engine/core/resources.h"
#include "engine/core/text.h"

#include <fmt/format.h>

#include <fcntl.h>
#include <sys/mman.h>

#include <algorithm>
#include <cstdlib>
#include <cstring>

namespace cachescope {
namespace {

constexpr std::size_t hugePage = std::size_t{2} << 20U;
constexpr std::size_t largestOnHeap = std::size_t{512} << 10U;

// Moving pages avoids holding two copies at once, but ThreadSanitizer does not follow the move.
#ifdef __SANITIZE_THREAD__
constexpr bool canMovePages = false;
#else
constexpr bool canMovePages = true;
#endif

std::size_t roundUp(std::size_t value, std::size_t multiple)
{
    return (value + multiple - 1) / multiple * multiple;
}

[[noreturn]] void outOfMemory(std::size_t bytes)
{
    throw ResourceError(fmt::format("out of memory while asking for {}; lower the memory limit so that data goes to "
                                    "disk sooner, or sample",
                                    shortBytes(Bytes(bytes))),
                        {Setting::Memory, Setting::Sample});
}

[[noreturn]] void outOfDisk(int code)
{
    throw ResourceError(fmt::format("the trace exceeds the memory limit, and a temporary file in {} failed: {}; set "
                                    "TMPDIR to a folder with room, raise the limit, or sample",
                                    printable(resources::spillDirectory()), describeErrno(code)),
                        {Setting::Memory, Setting::Sample});
}

/// Huge pages need an aligned address, which mmap does not promise.
void* mapAligned(std::size_t bytes)
{
    void* region = ::mmap(nullptr, bytes + hugePage, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
    if (region == MAP_FAILED)
        outOfMemory(bytes);
    const auto address = reinterpret_cast<std::uintptr_t>(region);
    const std::size_t lead = roundUp(address, hugePage) - address;
    char* aligned = static_cast<char*>(region) + lead;
    if (lead > 0)
        ::munmap(region, lead);
    ::munmap(aligned + bytes, hugePage - lead);
    ::madvise(aligned, bytes, MADV_HUGEPAGE);
    return aligned;
}

} // namespace

void Buffer::growTo(std::size_t bytes)
{
    if (bytes <= m_size)
        return;
    if (const std::size_t doubled = std::max(bytes, 2 * m_size); doubled <= largestOnHeap)
        return growOnHeap(doubled);
    bytes = roundUp(std::max(bytes, m_size + m_size / 4), hugePage);
    if (!m_file.isOpen() && fitsInMemory(bytes))
        growInMemory(bytes);
    else
        growInFile(bytes);
}

void Buffer::pageOut(std::size_t begin, std::size_t end) const
{
    begin -= begin % hugePage;
    end -= end % hugePage;
    if (m_file.isOpen() && begin < end)
        ::madvise(static_cast<char*>(m_data) + begin, end - begin, MADV_DONTNEED);
}

bool Buffer::fitsInMemory(std::size_t bytes) const
{
    const std::uint64_t limit = resources::memoryLimit().count() / (m_pattern == AccessPattern::Sequential ? 2 : 1);
    return resources::memoryInUse().count() + (bytes - m_size) <= limit;
}

void Buffer::growOnHeap(std::size_t bytes)
{
    void* grown = std::realloc(m_data, bytes);
    if (!grown)
        outOfMemory(bytes);
    std::memset(static_cast<char*>(grown) + m_size, 0, bytes - m_size);
    resources::noteMemoryChange(static_cast<std::int64_t>(bytes - m_size));
    m_data = grown;
    m_size = bytes;
}

void Buffer::growInMemory(std::size_t bytes)
{
    void* grown = mapAligned(bytes);
    if (canMovePages && m_size > largestOnHeap) {
        if (::mremap(m_data, m_size, bytes, MREMAP_MAYMOVE | MREMAP_FIXED, grown) == MAP_FAILED)
            outOfMemory(bytes);
    } else if (m_size > 0) {
        std::memcpy(grown, m_data, m_size);
        release(m_data, std::exchange(m_size, 0), m_file.isOpen());
    }
    resources::noteMemoryChange(static_cast<std::int64_t>(bytes - m_size));
    m_data = grown;
    m_size = bytes;
}

void Buffer::growInFile(std::size_t bytes)
{
    Descriptor fresh = m_file.isOpen() ? Descriptor() : resources::openNamelessFile();
    if (!m_file.isOpen() && !fresh.isOpen())
        outOfDisk(errno);
    const int file = fresh.isOpen() ? fresh.number() : m_file.number();
    // Reserving the space now turns a full disk into an error here, not a SIGBUS later.
    if (const int code = ::posix_fallocate(file, 0, static_cast<off_t>(bytes)))
        outOfDisk(code);
    if (fresh.isOpen() && !fresh.writeAll({static_cast<const char*>(m_data), m_size}))
        outOfDisk(errno);
    void* grown = ::mmap(nullptr, bytes, PROT_READ | PROT_WRITE, MAP_SHARED, file, 0);
    if (grown == MAP_FAILED)
        outOfMemory(bytes);
    release(m_data, std::exchange(m_size, 0), m_file.isOpen());
    if (fresh.isOpen())
        m_file = std::move(fresh);
    resources::noteSpillChange(static_cast<std::int64_t>(bytes));
    m_data = grown;
    m_size = bytes;
}

void Buffer::release(void* data, std::size_t size, bool isInFile) noexcept
{
    (isInFile ? resources::noteSpillChange : resources::noteMemoryChange)(-static_cast<std::int64_t>(size));
    if (size > largestOnHeap)
        ::munmap(data, size);
    else
        std::free(data);
}

} // namespace cachescope
