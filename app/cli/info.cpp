#include "app/cli/commands.h"
#include "app/cli/trace_command.h"
#include "engine/core/humanize.h"
#include "engine/session/saving/trace_json.h"

#include <fmt/format.h>

namespace cachescope {
namespace {

std::string summaryText(const TraceInfo& info)
{
    const TraceCounts& counts = info.counts;
    std::string text;
    const auto line = [&](std::string_view label, const std::string& value) {
        text += fmt::format("{:<16}{}\n", label, value);
    };
    const auto lineIfAny = [&](std::string_view label, std::uint64_t count) {
        if (count > 0)
            line(label, groupedDigits(count));
    };
    const std::string about = info.sampling().isActive() ? "about " : "";
    line("Trace", info.name + (info.isPartial ? " (partial)" : ""));
    line("Format", fmt::format("{}: {}", info.format, info.reading));
    line("Records", groupedDigits(counts.countedRecords()));
    line("Accesses", groupedDigits(counts.countedAccesses()));
    line("Distinct", about + counted(counts.distinct, info.itemName()));
    if (info.blockSize)
        line("Footprint",
             about + shortBytes(static_cast<double>(counts.distinct) * static_cast<double>(info.blockSize->count())));
    if (info.isSized) {
        line("Footprint", about + shortBytes(counts.footprint));
        line("Changed size", about + counted(counts.resizedObjects, "object"));
    }
    lineIfAny("Warm-up records", counts.warmupRecords);
    lineIfAny("Reads", counts.reads);
    lineIfAny("Writes", counts.writes);
    lineIfAny("Fetches", counts.fetches);
    lineIfAny("Not accesses", counts.nonAccesses);
    lineIfAny("Deletes", counts.commands.deletes);
    lineIfAny("With a TTL", counts.commands.ttls);
    if (counts.commands.duration.count() > 0)
        line("Duration", shortDuration(std::chrono::duration<double>(counts.commands.duration).count()));
    lineIfAny("Skipped lines", counts.skippedLines);
    return text;
}

class Info : public TraceCommand
{
public:
    void declareOwn(Arguments& arguments) override
    {
        declareJson(arguments);
        arguments.examples("  cachescope-cli info trace.csv.gz\n"
                           "  cachescope-cli info sort.lackey --ops read,write --block-size 4KiB --json");
    }

    int run() override
    {
        TraceReader reader = open();
        stream(reader, [](const AccessBatch&, const ReadProgress&) {});
        writeToStandardOutput(wantsJson() ? toJsonText(reader.info()) + "\n" : summaryText(reader.info()));
        return 0;
    }
};

} // namespace

NamedCommand commands::info()
{
    return {"info", "Say what a trace is and how it is read", std::make_shared<Info>()};
}

} // namespace cachescope
