#include "app/cli/commands.h"
#include "app/cli/trace_command.h"
#include "engine/core/atomic_file.h"
#include "engine/core/text.h"
#include "engine/workloads/workload.h"

#include <fmt/format.h>

namespace cachescope {
namespace {

class Generate : public Command
{
public:
    void declare(Arguments arguments) override
    {
        using Text = const std::string&;
        std::string help = "One of:";
        for (const Workload& workload : allWorkloads())
            help += fmt::format("\n{:<14}{}", workload.name, workload.title);
        arguments.positional("WORKLOAD", help, m_name);
        arguments.option("-o,--output", "FILE", "Default: standard output", [this](Text text) { m_output = text; });
        arguments.option("--accesses", "N", "The trace's length",
                         [this](Text text) { m_settings.accesses = countArgument(text, 1); });
        arguments.option("--keys", "N", "Keys, cache lines or array elements to use",
                         [this](Text text) { m_settings.keys = countArgument(text, 1); });
        arguments.option("--stride", "SIZE", "For strided: bytes from one element to the next (default: 16)",
                         [this](Text text) { m_settings.stride = bytesArgument(text); });
        arguments.option("--size", "N", "Rows of each matrix (default: 96; for conflicts and padded, 128)",
                         [this](Text text) { m_settings.size = countArgument(text, 1); });
        arguments.option("--tile", "N", "For matmul-tiled: rows of a tile (default: 16)",
                         [this](Text text) { m_settings.tile = countArgument(text, 1); });
        arguments.option("--skew", "S", "The Zipf exponent (default: 0.9; for phases, 1)",
                         [this](Text text) { m_settings.skew = parseReal(text).value_or(-1); });
        declareSeedOption(arguments, m_settings.seed);
        arguments.examples("  cachescope-cli generate matmul-tiled --size 128 -o tiled.lackey\n"
                           "  cachescope-cli generate zipf --accesses 1e8 --keys 1e6 | cachescope-cli mrc -");
    }

    int run() override
    {
        const auto stream = workloadNamed(m_name).source(m_settings).open();
        std::optional<AtomicFile> file;
        if (m_output != "-")
            file.emplace(m_output);
        std::vector<char> piece(1U << 18U);
        while (const auto count = stream->read(piece)) {
            if (file)
                file->write({piece.data(), *count});
            else
                writeToStandardOutput({piece.data(), *count});
        }
        if (file)
            file->commit();
        return 0;
    }

private:
    std::string m_name;
    std::string m_output = "-";
    WorkloadSettings m_settings;
};

} // namespace

NamedCommand commands::generate()
{
    return {"generate", "Write a seeded example trace", std::make_shared<Generate>()};
}

} // namespace cachescope
