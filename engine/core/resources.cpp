#include "engine/core/resources.h"

#include <fcntl.h>
#include <sched.h>
#include <sys/resource.h>
#include <unistd.h>

#include <algorithm>
#include <atomic>
#include <filesystem>
#include <fstream>

namespace cachescope::resources {
namespace {

std::atomic<unsigned> chosenThreads = 0;
std::atomic<std::uint64_t> chosenLimit = 0;
std::atomic<std::int64_t> inMemory = 0;
std::atomic<std::int64_t> inFiles = 0;

/// The tightest limit on this process's control group or any group above it, in either cgroup version.
std::uint64_t containerLimit()
{
    std::uint64_t limit = UINT64_MAX;
    std::ifstream groups("/proc/self/cgroup");
    for (std::string line; std::getline(groups, line);) {
        const bool unified = line.starts_with("0::");
        if (!unified && line.find(":memory:") == std::string::npos)
            continue;
        for (std::filesystem::path group = line.substr(line.rfind(':') + 1);; group = group.parent_path()) {
            std::ifstream file(unified ? "/sys/fs/cgroup" + group.string() + "/memory.max"
                                       : "/sys/fs/cgroup/memory" + group.string() + "/memory.limit_in_bytes");
            if (std::uint64_t value = 0; file >> value)
                limit = std::min(limit, value);
            if (!group.has_relative_path())
                break;
        }
    }
    return limit;
}

std::uint64_t availableMemory()
{
    const auto physical = static_cast<std::uint64_t>(::sysconf(_SC_PHYS_PAGES) * ::sysconf(_SC_PAGESIZE));
    rlimit data{RLIM_INFINITY, RLIM_INFINITY};
    ::getrlimit(RLIMIT_DATA, &data);
    return std::min({physical, containerLimit(), std::uint64_t{data.rlim_cur}});
}

} // namespace

unsigned threads()
{
    if (const unsigned chosen = chosenThreads)
        return chosen;
    cpu_set_t allowed;
    return ::sched_getaffinity(0, sizeof allowed, &allowed) == 0 ? static_cast<unsigned>(CPU_COUNT(&allowed)) : 1;
}

void setThreads(unsigned count)
{
    chosenThreads = count;
}

Bytes memoryLimit()
{
    if (const std::uint64_t chosen = chosenLimit)
        return Bytes(chosen);
    static const std::uint64_t share = availableMemory() / 2;
    return Bytes(share);
}

void setMemoryLimit(Bytes limit)
{
    chosenLimit = limit.count();
}

Bytes memoryInUse()
{
    return Bytes(static_cast<std::uint64_t>(inMemory.load()));
}

Bytes spilledBytes()
{
    return Bytes(static_cast<std::uint64_t>(inFiles.load()));
}

void noteMemoryChange(std::int64_t bytes)
{
    inMemory += bytes;
}

void noteSpillChange(std::int64_t bytes)
{
    inFiles += bytes;
}

unsigned parallelJobs(Bytes each)
{
    // The jobs get half of the limit, since columns with an element for each access may take the other half.
    const std::uint64_t fitting = memoryLimit().count() / 2 / std::max<std::uint64_t>(each.count(), 1);
    return static_cast<unsigned>(std::clamp<std::uint64_t>(fitting, 1, threads()));
}

std::string spillDirectory()
{
    if (const char* chosen = ::secure_getenv("TMPDIR"); chosen && *chosen != 0)
        return chosen;
    return ::access("/var/tmp", W_OK) == 0 ? "/var/tmp" : "/tmp";
}

Descriptor openNamelessFile()
{
    const std::string folder = spillDirectory();
    Descriptor file(::open(folder.c_str(), O_TMPFILE | O_RDWR | O_CLOEXEC, 0600));
    if (file.isOpen())
        return file;
    // Network file systems lack O_TMPFILE.
    std::string path = folder + "/cachescope-XXXXXX";
    file = Descriptor(::mkostemp(path.data(), O_CLOEXEC));
    if (file.isOpen())
        ::unlink(path.c_str());
    return file;
}

} // namespace cachescope::resources
