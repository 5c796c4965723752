#include "engine/core/atomic_file.h"

#include "engine/core/text.h"

#include <fmt/core.h>

#include <fcntl.h>
#include <sys/stat.h>

#include <filesystem>
#include <random>

namespace cachescope {

AtomicFile::AtomicFile(std::string path)
    : m_path(std::move(path))
{
    struct stat old = {};
    const bool exists = ::stat(m_path.c_str(), &old) == 0;
    if (exists && !S_ISREG(old.st_mode)) {
        // Renaming over a device or a pipe would replace it.
        m_file = Descriptor(::open(m_path.c_str(), O_WRONLY | O_CLOEXEC));
    } else {
        if (exists && ::access(m_path.c_str(), W_OK) != 0)
            fail();
        if (exists)
            m_path = std::filesystem::canonical(m_path);
        const auto folder = std::filesystem::path(m_path).parent_path();
        m_draftPath = folder / fmt::format(".cachescope-{}-{:x}.part", ::getpid(), std::random_device()());
        m_file = Descriptor(
            ::open(m_draftPath.c_str(), O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, exists ? old.st_mode & 0777U : 0666U));
    }
    if (!m_file.isOpen())
        fail();
}

AtomicFile::~AtomicFile()
{
    if (!m_draftPath.empty())
        ::unlink(m_draftPath.c_str());
}

void AtomicFile::write(std::string_view bytes)
{
    if (!m_file.writeAll(bytes))
        fail();
}

void AtomicFile::commit()
{
    if (m_draftPath.empty())
        return;
    if (::fsync(m_file.number()) != 0 || ::rename(m_draftPath.c_str(), m_path.c_str()) != 0)
        fail();
    m_draftPath.clear();
}

void AtomicFile::fail() const
{
    const std::string cause = describeErrno(errno);
    throw WriteError(fmt::format("cannot write {}: {}", printable(m_path), cause));
}

void writeFileAtomically(const std::string& path, std::string_view bytes)
{
    AtomicFile file(path);
    file.write(bytes);
    file.commit();
}

void requireWritable(const std::string& path)
{
    const AtomicFile neverCommitted(path);
}

} // namespace cachescope
