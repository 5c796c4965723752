#include "engine/input/recorded_program.h"

#include "engine/core/text.h"
#include "engine/input/file_stream.h"

#include <fmt/core.h>

#include <fcntl.h>
#include <spawn.h>
#include <sys/wait.h>

#include <array>
#include <csignal>
#include <thread>

namespace cachescope {
namespace {

/// Clear of the standard streams and of the descriptors that shell scripts use.
constexpr int traceDescriptor = 47;

pid_t spawnLackey(const std::vector<std::string>& command, const Descriptor& traceEnd)
{
    // A forked child has an address space of its own, so its accesses would not belong in the same cache.
    std::vector<std::string> words{"valgrind",
                                   "--tool=lackey",
                                   "--trace-mem=yes",
                                   "--child-silent-after-fork=yes",
                                   fmt::format("--log-fd={}", traceDescriptor),
                                   "--"};
    words.insert(words.end(), command.begin(), command.end());
    std::vector<char*> arguments(words.size() + 1);
    for (std::size_t i = 0; i < words.size(); ++i)
        arguments[i] = words[i].data();

    posix_spawn_file_actions_t actions;
    ::posix_spawn_file_actions_init(&actions);
    ::posix_spawn_file_actions_adddup2(&actions, traceEnd.number(), traceDescriptor);
    ::posix_spawn_file_actions_addopen(&actions, STDIN_FILENO, "/dev/null", O_RDONLY, 0);
    posix_spawnattr_t attributes;
    ::posix_spawnattr_init(&attributes);
    ::posix_spawnattr_setflags(&attributes, POSIX_SPAWN_SETPGROUP);
    pid_t child = 0;
    const int code = ::posix_spawnp(&child, "valgrind", &actions, &attributes, arguments.data(), environ);
    ::posix_spawnattr_destroy(&attributes);
    ::posix_spawn_file_actions_destroy(&actions);

    if (code == ENOENT)
        throw InputError("recording needs valgrind, which is not installed. On Debian or Ubuntu: "
                         "sudo apt install valgrind");
    if (code != 0)
        throw InputError("valgrind did not start: " + describeErrno(code));
    return child;
}

class RecordedProgram : public SourceStream
{
public:
    RecordedProgram(const std::vector<std::string>& command, Descriptor readEnd, const Descriptor& writeEnd)
        : m_trace(std::move(readEnd))
        , m_child(spawnLackey(command, writeEnd))
    {
    }

    ~RecordedProgram() override
    {
        if (m_status)
            return;
        ::kill(-m_child, SIGKILL);
        ::waitpid(m_child, nullptr, 0);
    }

    std::optional<std::size_t> read(std::span<char> into) override
    {
        const auto count = m_trace.read(into);
        if (count.value_or(0) > 0) {
            m_hasOutput = true;
            return count;
        }
        // Background processes may inherit the pipe, so the program's exit is the end, not the pipe's.
        if (m_status && !m_hasOutput)
            throw InputError("valgrind could not run the program; check its name and that it is executable");
        if (m_status)
            return std::nullopt;
        if (int status = 0; ::waitpid(m_child, &status, WNOHANG) != 0)
            m_status = status;
        else if (!count)
            std::this_thread::sleep_for(readPatience);
        return 0;
    }

    std::string closingWarning() const override
    {
        const int status = m_status.value_or(0);
        if (WIFSIGNALED(status))
            return fmt::format("the program was ended by signal {}", WTERMSIG(status));
        return status == 0 ? "" : fmt::format("the program exited with status {}", WEXITSTATUS(status));
    }

private:
    FileStream m_trace;
    pid_t m_child;
    std::optional<int> m_status;
    bool m_hasOutput = false;
};

} // namespace

std::unique_ptr<SourceStream> recordProgram(const std::vector<std::string>& command)
{
    if (command.empty())
        throw InputError("no program to record was given");
    std::array<int, 2> ends{};
    if (::pipe2(ends.data(), O_CLOEXEC) != 0)
        throw InputError("cannot make a pipe for the trace: " + describeErrno(errno));
    return std::make_unique<RecordedProgram>(command, Descriptor(ends[0]), Descriptor(ends[1]));
}

} // namespace cachescope
