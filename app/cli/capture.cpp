#include "engine/features/stores/capture/capture.h"
#include "app/cli/commands.h"
#include "app/common_options.h"
#include "engine/core/atomic_file.h"

#include <fmt/format.h>

#include <sys/stat.h>

#include <csignal>

namespace cachescope {
namespace {

volatile std::sig_atomic_t isCaptureInterrupted = 0;

class CaptureCommand : public Command
{
public:
    void declare(Arguments arguments) override
    {
        using Text = const std::string&;
        arguments.positional("ADDRESS", "unix:PATH, HOST:PORT or redis://[USER@]HOST[:PORT]", m_address);
        arguments.requiredOption("-o,--output", "FILE", "Where to save, usually NAME.cscap",
                                 [this](Text text) { m_output = text; });
        arguments.option("--for", "TIME", "Stop after this long (default: 1h). Ctrl+C stops too",
                         [this](Text text) { m_request.length = parseCaptureLength(text); });
        arguments.option("--max-size", "SIZE", "Stop once the file is this large (default: 1GiB)",
                         [this](Text text) { m_request.largest = bytesArgument(text); });
        arguments.flag("--hash-keys", "Store a secret hash of each key, and not its name",
                       [this] { m_request.hashesKeys = true; });
        arguments.option("--probes", "N", "The most commands a second that ask about keys (default: 1000)",
                         [this](Text text) { m_request.probeRate = countArgument(text); });
        arguments.examples("  cachescope-cli capture cache.example:6379 -o cache.cscap --for 30min\n"
                           "  cachescope-cli advise cache.cscap --hit-rate 90%\n\n"
                           "It never writes to the server, and stores no values. A password comes from REDISCLI_AUTH, "
                           "or is asked for.");
    }

    int run() override
    {
        m_request.address = ServerAddress::parse(m_address);
        m_request.password = passwordInEnvironment();
        requireWritable(m_output);
        if (struct stat status{};
            m_output == "-" || (::stat(m_output.c_str(), &status) == 0 && !S_ISREG(status.st_mode)))
            throw UsageError("--output must be a regular file, since a capture keeps its first line up to date");
        fmt::print(stderr, "note: {}\n", monitorWarning);
        const std::unique_ptr<Capture> capture = connect();
        for (const int signal : {SIGINT, SIGTERM, SIGHUP})
            std::signal(signal, [](int) { isCaptureInterrupted = 1; });
        // The names of keys may be as private as the server.
        Descriptor file(::open(m_output.c_str(), O_WRONLY | O_CREAT | O_TRUNC | O_CLOEXEC, S_IRUSR | S_IWUSR));
        if (!file.isOpen())
            throw WriteError(fmt::format("cannot write {}: {}", printable(m_output), describeErrno(errno)));
        capture->start(std::move(file));
        while (capture->ending().empty() && isCaptureInterrupted == 0)
            capture->advance();
        capture->stop();
        report(*capture);
        return 0;
    }

private:
    std::unique_ptr<Capture> connect()
    {
        try {
            return std::make_unique<Capture>(m_request);
        } catch (const PasswordNeeded& need) {
            const char* typed =
                ::isatty(STDIN_FILENO) != 0 && m_request.password.empty() ? ::getpass("Password: ") : nullptr;
            if (!typed || *typed == '\0')
                throw InputError(fmt::format("{}: {}; put it in REDISCLI_AUTH", m_request.address.name(), need.what()));
            m_request.password = typed;
            return connect();
        } catch (const InputError& error) {
            throw InputError(fmt::format("{}: {}", m_request.address.name(), error.what()));
        }
    }

    void report(const Capture& capture) const
    {
        const CaptureHeader header = capture.header();
        TraceInfo info;
        info.name = m_output;
        info.warnings = header.warnings;
        info.notes = header.notes;
        info.notes.push_back(
            fmt::format("the capture {}, with {}", capture.ending(), counted(capture.reads(), "read")));
        reportRemarks(info);
    }

    CaptureRequest m_request;
    std::string m_address;
    std::string m_output;
};

} // namespace

NamedCommand commands::capture()
{
    return {"capture", "Follow a Redis server, and save what sizing it needs", std::make_shared<CaptureCommand>()};
}

} // namespace cachescope
