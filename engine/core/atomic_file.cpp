#include "engine/core/atomic_file.h"

#include "engine/core/errors.h"
#include "engine/core/text.h"

#include <fmt/format.h>

#include <fcntl.h>
#include <sys/stat.h>
#include <sys/xattr.h>

#include <array>
#include <filesystem>
#include <random>

namespace cachescope {

namespace {

std::string procPathOf(const Descriptor& file)
{
    return fmt::format("/proc/self/fd/{}", file.number());
}

/// Copies the owner, access list and mode of `path`. Failures are ignored: a FAT drive has no modes, and only root may
/// give a file away.
void copyAccessRights(const std::string& path, const Descriptor& to)
{
    struct stat old = {};
    if (::stat(path.c_str(), &old) != 0)
        return;
    [[maybe_unused]] const bool keptGroup =
        ::fchown(to.number(), old.st_uid, old.st_gid) == 0 || ::fchown(to.number(), ::geteuid(), old.st_gid) == 0;
    // With an access list, the mode's group bits are that list's mask, and alone they would grant too much.
    constexpr const char* listName = "system.posix_acl_access";
    std::array<char, 4096> list{};
    if (const ssize_t size = ::getxattr(path.c_str(), listName, list.data(), list.size()); size > 0)
        ::fsetxattr(to.number(), listName, list.data(), static_cast<std::size_t>(size), 0);
    else
        ::fremovexattr(to.number(), listName);
    ::fchmod(to.number(), old.st_mode & 0777U);
}

} // namespace

AtomicFile::AtomicFile(std::string path)
    : m_path(std::move(path))
{
    struct stat old = {};
    const bool exists = ::stat(m_path.c_str(), &old) == 0;
    if (!exists && (errno != ENOENT || m_path.empty()))
        fail();
    if (exists && !S_ISREG(old.st_mode)) {
        // Renaming over a device or a pipe would replace it.
        m_file = Descriptor(::open(m_path.c_str(), O_WRONLY | O_CLOEXEC));
    } else {
        if (exists && ::access(m_path.c_str(), W_OK) != 0)
            fail();
        if (exists)
            m_path = std::filesystem::canonical(m_path);
        openDraft(exists ? old.st_mode & 0777U : 0666U);
    }
    if (!m_file.isOpen())
        fail();
}

AtomicFile::~AtomicFile()
{
    if (m_namedDraft)
        ::unlink(m_draftPath.c_str());
}

void AtomicFile::openDraft(unsigned mode)
{
    const auto folder = std::filesystem::absolute(m_path).parent_path();
    m_draftPath = folder / fmt::format(".cachescope-{}-{:x}.part", ::getpid(), std::random_device()());
    // A nameless file vanishes with the process, however that ends. commit() needs /proc to give it a name.
    m_file = Descriptor(::open(folder.c_str(), O_WRONLY | O_TMPFILE | O_CLOEXEC, mode));
    if (m_file.isOpen() && ::access(procPathOf(m_file).c_str(), F_OK) == 0)
        return;
    // Some file systems, such as NFS, have no nameless files.
    m_namedDraft.emplace(m_draftPath);
    m_file = Descriptor(::open(m_draftPath.c_str(), O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, mode));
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
    copyAccessRights(m_path, m_file);
    if (::fsync(m_file.number()) != 0)
        fail();
    if (!m_namedDraft) {
        // linkat() cannot replace a file, so the draft is linked under a temporary name and then renamed.
        m_namedDraft.emplace(m_draftPath);
        if (::linkat(AT_FDCWD, procPathOf(m_file).c_str(), AT_FDCWD, m_draftPath.c_str(), AT_SYMLINK_FOLLOW) != 0)
            fail();
    }
    if (::rename(m_draftPath.c_str(), m_path.c_str()) != 0)
        fail();
    m_namedDraft.reset();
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
    // Opening and closing a named pipe would tell its reader that there is no more.
    std::error_code ignored;
    if (std::filesystem::is_fifo(path, ignored))
        return;
    const AtomicFile neverCommitted(path);
}

void requireNotInput(const std::string& path, const std::string& inputPath)
{
    struct stat output = {};
    struct stat input = {};
    if (::stat(path.c_str(), &output) != 0 || !(S_ISREG(output.st_mode) || S_ISBLK(output.st_mode)))
        return;
    const int status = inputPath.empty() ? ::fstat(STDIN_FILENO, &input) : ::stat(inputPath.c_str(), &input);
    if (status == 0 && input.st_dev == output.st_dev && input.st_ino == output.st_ino)
        throw UsageError(fmt::format("writing {} would overwrite the input, {}; choose another place", printable(path),
                                     inputPath.empty() ? "which is on standard input" : printable(inputPath)));
}

} // namespace cachescope
