#include "app/gui/export_options.h"

#include "app/common_options.h"
#include "engine/core/named_rows.h"
#include "engine/features/programs/processor_findings.h"

#include <fmt/format.h>

namespace cachescope {
namespace {

using Text = const std::string&;

std::array<std::string, 2> pairFrom(Text text, char separator, std::string_view example)
{
    const std::vector<std::string> parts = splitAt(text, separator);
    if (parts.size() != 2)
        throw UsageError(fmt::format("give two values, such as {}", example));
    return {parts[0], parts[1]};
}

RecordRange recordsFrom(Text text)
{
    const auto [first, last] = pairFrom(text, '-', "1000-2000");
    const RecordRange records{countArgument(first, 1), countArgument(last, 1)};
    if (records.first > records.last)
        throw UsageError("the first record comes after the last");
    return records;
}

QSize sizeFrom(Text text)
{
    const auto side = [](Text part) {
        const std::uint64_t pixels = countArgument(part);
        if (pixels < smallestExportSide || pixels > largestExportSide)
            throw UsageError(
                fmt::format("each side must be from {} to {} pixels", smallestExportSide, largestExportSide));
        return static_cast<int>(pixels);
    };
    const auto [width, height] = pairFrom(lowerCased(text), 'x', "1920x1200");
    return {side(width), side(height)};
}

void applySwitch(ChartOptions& options, Text name)
{
    constexpr std::array inOrderOfNames{&switches::showsReuseTime, &switches::showsClockTime, &switches::logAccesses,
                                        &switches::logMissRate,    &switches::logWorkingSet,  &switches::logTimeline,
                                        &switches::logCapacity,    &switches::logDistance,    &switches::logHeat,
                                        &switches::logMissRate,    &switches::showsWholeRange};
    const ChartSwitch* named = inOrderOfNames.at(
        choiceArgument(name, "reuse-time clock-time log-accesses log-miss-rate log-working-set "
                             "log-timeline linear-capacity linear-distance linear-heat linear-miss-rate whole-range"));
    for (const ChartSwitch* chartSwitch : allSwitches()) {
        if (chartSwitch == named || chartSwitch->isSetWith == named)
            options.choose(*chartSwitch, !name.starts_with("linear"));
    }
}

} // namespace

void ExportOptions::declare(Arguments arguments)
{
    const auto option = [&](Text name, Text valueName, Text help, const Arguments::Take& take) {
        arguments.option(name, valueName, help, [this, take](Text text) {
            isUsed = true;
            take(text);
        });
    };
    option("--export", "DIR", "Write the charts and the dashboard there, with no window",
           [this](Text text) { job.folder = text; });
    option("--export-format", "LIST", "Any of png (default), svg, pdf, csv, callgrind.\npdf adds a one-page report",
           [this](Text text) {
               job.formats.clear();
               for (Text name : splitAt(text, ','))
                   job.formats.push_back(allExportFormats.at(choiceArgument(name, "png svg pdf csv callgrind")));
           });
    option("--export-views", "LIST", "'all', or any of:" + wrappedList(namesIn(allExhibits())), [this](Text text) {
        job.wantsAll = text == "all";
        for (Text name : job.wantsAll ? std::vector<std::string>() : splitAt(text, ','))
            job.exhibits.push_back(&exhibitNamed(name));
    });
    option("--size", "WxH", "In pixels (default: 1920x1200)", [this](Text text) { job.size = sizeFrom(text); });
    option("--select", "FIRST-LAST", "Analyse only these records, from cold caches",
           [this](Text text) { selection = recordsFrom(text); });
    arguments.flag("--warm", "Fill the caches with what comes before --select", [this] { startsWarm = isUsed = true; });
    option("--zoom-records", "FIRST-LAST", "The part of the time axis to show", [this](Text text) {
        const RecordRange records = recordsFrom(text);
        job.chartOptions.setZoom(axes::time,
                                 Interval{static_cast<double>(records.first - 1), static_cast<double>(records.last)});
    });
    option("--zoom-capacity", "LOW-HIGH", "The part of the capacity axis to show", [this](Text text) {
        const auto [low, high] = pairFrom(text, '-', "4KiB-1MiB");
        job.capacityZoom = {CapacitySpec::parse(low), CapacitySpec::parse(high)};
    });
    option("--by", "WHAT", "The processor's misses by line (default), function or variable", [this](Text text) {
        auto choice = job.chartOptions.choices.get<ProcessorChoice>();
        choice.grouping = static_cast<Grouping>(choiceArgument(text, groupingNames));
        job.chartOptions.choices.set(choice);
    });
    option("--level", "LEVEL", "Whose misses: I1, D1, L1, L2, LL or DTLB (default: the first for data)",
           [this](Text text) {
               auto choice = job.chartOptions.choices.get<ProcessorChoice>();
               choice.level = levelNamed(text);
               job.chartOptions.choices.set(choice);
           });
    option("--switch", "LIST",
           "Any of: reuse-time clock-time log-accesses log-miss-rate\nlog-working-set log-timeline linear-capacity "
           "linear-distance\nlinear-heat linear-miss-rate whole-range",
           [this](Text text) {
               for (Text name : splitAt(text, ','))
                   applySwitch(job.chartOptions, name);
           });
}

} // namespace cachescope
