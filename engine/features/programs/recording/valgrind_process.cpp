#include "engine/features/programs/recording/valgrind_process.h"

#include "engine/core/text.h"
#include "engine/features/programs/recording/debug_types.h"

#include <fmt/format.h>

#include <fcntl.h>
#include <poll.h>
#include <spawn.h>
#include <sys/wait.h>

#include <array>
#include <csignal>
#include <cstring>
#include <filesystem>

namespace cachescope {
namespace {

/// The descriptor for lackey's output. It is clear of the standard streams and of those that shell scripts use.
constexpr int lackeyDescriptor = 47;
/// How often to check whether the program has exited, since its exit does not close the pipe.
constexpr int exitCheckMilliseconds = 5;

/// The recorder's path, without the suffix such as "-amd64-linux" that valgrind adds.
std::string recorderStem()
{
    namespace fs = std::filesystem;
    std::error_code ignored;
    const char* chosen = std::getenv("CACHESCOPE_RECORDER");
    const fs::path folder = chosen ? fs::absolute(chosen, ignored)
                                   : fs::read_symlink("/proc/self/exe", ignored).parent_path() / RECORDER_FROM_PROGRAMS;
    return (folder / "cachescope").lexically_normal();
}

std::vector<std::string> recorderOptions(const Program& program, const Descriptor& traceEnd)
{
    // Valgrind takes a tool's name as a path from its own folder, hence the climb to the root. Setting VALGRIND_LIB
    // would also do, but it would change the program's environment, and so its stack's addresses.
    std::vector<std::string> words{
        "--tool=../../../../../../../../../../../.." + recorderStem(), "--quiet",
        // Threads that can run then take turns, which is how false sharing shows.
        "--fair-sched=try", "--trace-children=yes", "--read-inline-info=yes",
        "--fullpath-after=", fmt::format("--record-to=/proc/{}/fd/{}", ::getpid(), traceEnd.number())};
    if (!program.onlyFunction.empty())
        words.push_back("--record-in=" + program.onlyFunction);
    return words;
}

std::vector<std::string> lackeyOptions()
{
    return {"--tool=lackey", "--trace-mem=yes", "--child-silent-after-fork=yes",
            fmt::format("--log-fd={}", lackeyDescriptor)};
}

/// The end to read, which never blocks, and the end to write.
std::pair<Descriptor, Descriptor> makePipe()
{
    std::array<int, 2> ends{};
    if (::pipe2(ends.data(), O_CLOEXEC) != 0)
        throw InputError("cannot make a pipe for the program: " + describeErrno(errno));
    ::fcntl(ends[0], F_SETFL, O_NONBLOCK);
    ::fcntl(ends[0], F_SETPIPE_SZ, 1 << 20);
    return {Descriptor(ends[0]), Descriptor(ends[1])};
}

pid_t spawnValgrind(std::vector<std::string> words, const Program& program, const Descriptor* logEnd,
                    const Descriptor& outputEnd)
{
    words.insert(words.begin(), {"valgrind", "--command-line-only=yes", "--vgdb=no"});
    words.emplace_back("--");
    words.insert(words.end(), program.command.begin(), program.command.end());
    std::vector<char*> arguments(words.size() + 1);
    for (std::size_t i = 0; i < words.size(); ++i)
        arguments[i] = words[i].data();

    posix_spawn_file_actions_t actions;
    ::posix_spawn_file_actions_init(&actions);
    if (outputEnd.isOpen()) {
        ::posix_spawn_file_actions_addopen(&actions, STDIN_FILENO, "/dev/null", O_RDONLY, 0);
        ::posix_spawn_file_actions_adddup2(&actions, outputEnd.number(), STDOUT_FILENO);
        ::posix_spawn_file_actions_adddup2(&actions, outputEnd.number(), STDERR_FILENO);
    }
    if (logEnd)
        ::posix_spawn_file_actions_adddup2(&actions, logEnd->number(), lackeyDescriptor);
    if (!program.folder.empty())
        ::posix_spawn_file_actions_addchdir_np(&actions, program.folder.c_str());
    // The signals that we ignore should still reach the program.
    sigset_t signals;
    ::sigemptyset(&signals);
    ::sigaddset(&signals, SIGXFSZ);
    posix_spawnattr_t attributes;
    ::posix_spawnattr_init(&attributes);
    ::posix_spawnattr_setsigdefault(&attributes, &signals);
    ::posix_spawnattr_setflags(&attributes, POSIX_SPAWN_SETSIGDEF | (outputEnd.isOpen() ? POSIX_SPAWN_SETPGROUP : 0));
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

/// The program's file. Throws InputError if it cannot be run, since valgrind's failure would look like a broken
/// recorder.
std::string runnableFileOf(const Program& program)
{
    namespace fs = std::filesystem;
    std::error_code ignored;
    if (program.command.empty())
        throw InputError("no program to record was given");
    if (!program.folder.empty() && !fs::is_directory(program.folder, ignored))
        throw InputError(fmt::format("the working folder {} does not exist", printable(program.folder)));
    const std::string& name = program.command.front();
    const char* path = std::getenv("PATH");
    for (const std::string& folder : splitAt(contains(name, "/") || !path ? "" : path, ':')) {
        const fs::path file = fs::path(program.folder) / folder / name;
        if (fs::is_regular_file(file, ignored) && ::access(file.c_str(), X_OK) == 0)
            return file;
    }
    const bool isHere = !contains(name, "/") && fs::is_regular_file(fs::path(program.folder) / name, ignored);
    throw InputError(fmt::format("there is no program {} that can be run{}", printable(name),
                                 isHere ? "; for the one in the working folder, write ./" + printable(name) : ""));
}

} // namespace

bool ValgrindProcess::hasRecorder()
{
    return ::access((recorderStem() + "-amd64-linux").c_str(), X_OK) == 0;
}

ValgrindProcess::ValgrindProcess(Tool tool, const Program& program, ProgramRun* run)
    : m_run(run)
    , m_file(runnableFileOf(program))
{
    std::tie(m_trace, m_traceEnd) = makePipe();
    Descriptor outputEnd;
    if (run)
        std::tie(m_output, outputEnd) = makePipe();
    m_child = tool == Tool::Lackey ? spawnValgrind(lackeyOptions(), program, &m_traceEnd, outputEnd)
                                   : spawnValgrind(recorderOptions(program, m_traceEnd), program, nullptr, outputEnd);
}

ValgrindProcess::~ValgrindProcess()
{
    if (m_status)
        return;
    ::kill(m_run ? -m_child : m_child, SIGKILL);
    ::waitpid(m_child, nullptr, 0);
}

void ValgrindProcess::collectOutput()
{
    // One pipeful at most, since a program may print for ever.
    std::array<char, 65536> bytes; // NOLINT(cppcoreguidelines-pro-type-member-init)
    for (int piece = 0; piece < 16 && m_output.isOpen(); ++piece) {
        const ssize_t count = ::read(m_output.number(), bytes.data(), bytes.size());
        if (count == 0)
            m_output = Descriptor();
        if (count <= 0)
            return;
        m_run->addOutput({bytes.data(), static_cast<std::size_t>(count)});
    }
}

std::optional<std::size_t> ValgrindProcess::read(std::span<char> into)
{
    std::array<pollfd, 2> pipes{{{m_trace.number(), POLLIN, 0}, {m_output.number(), POLLIN, 0}}};
    ::poll(pipes.data(), pipes.size(), m_status ? 0 : exitCheckMilliseconds);
    if (pipes[1].revents != 0)
        collectOutput();
    if (const ssize_t count = ::read(m_trace.number(), into.data(), into.size()); count > 0) {
        m_hasWritten = true;
        return count;
    }
    if (m_status)
        return std::nullopt;
    if (int status = 0; ::waitpid(m_child, &status, WNOHANG) != 0)
        m_status = status;
    return 0;
}

std::string ValgrindProcess::foreseenTrouble() const
{
    if (!VALGRIND_LACKS_DWARF5_OF_CLANG || !hasDwarf5OfClang(m_file))
        return {};
    return "valgrind before 3.20 cannot read all of the DWARF 5 debug information that clang writes; compile with "
           "-gdwarf-4";
}

std::string ValgrindProcess::ending() const
{
    const int status = m_status.value_or(0);
    if (WIFSIGNALED(status))
        return fmt::format("was ended by signal {} ({})", WTERMSIG(status), ::strsignal(WTERMSIG(status)));
    return fmt::format("exited with status {}", WEXITSTATUS(status));
}

} // namespace cachescope
