#include "tests/support/recordings.h"

#include "engine/features/programs/recording/recording_writer.h"
#include "engine/session/session.h"
#include "tests/support/views.h"

#include <QtGlobal>

#include <numeric>

namespace cachescope::test {

std::vector<std::string> loopInParts(std::size_t parts, std::size_t roundsInPart)
{
    constexpr std::uint64_t table = 0x10000;
    constexpr std::uint64_t counter = 0x7f0000;
    RecordingWriter writer;
    writer.assign(table, 1U << 16U, writer.addVariable(WireGlobal, "table"));
    std::vector<std::string> found;
    RecordingWriter::RunNumber run{};
    for (std::uint64_t part = 0, round = 0; part < parts; ++part) {
        if (part % 10 == 0) {
            const auto place = writer.addPlace("/src/loop.c", 7, "step" + std::to_string(part / 10 % 3));
            run = writer.addRun({{WireFetch, 4, place, 0x400000 + 512 * part},
                                 {WireRead, 8, place},
                                 {WireFetch, 3, place, 0x400004 + 512 * part},
                                 {part % 20 == 0 ? WireWrite : WireModify, 4, place}});
        }
        for (const std::uint64_t end = round + roundsInPart; round < end; ++round)
            writer.execute(run, std::array{table + round * 76 % 9'500, counter + round * round % 5 * 64});
        found.push_back(part + 1 == parts ? writer.takeLastPart() : writer.takePart());
    }
    return found;
}

std::string concatenated(std::span<const std::string> parts)
{
    return std::accumulate(parts.begin(), parts.end(), std::string());
}

View processorView(const char* firstLevel)
{
    View view = overview();
    view.policies = {lruPolicy()};
    view.askFor({&processorTopic});
    Processor processor;
    processor.levels[Level::D1] = Geometry::parse(firstLevel, Level::D1);
    chooseProcessor(view, processor);
    return view;
}

ProcessorFindings findingsOf(const Scene& scene, const ProcessorChoice& choice)
{
    const auto findings = ProcessorFindings::of(scene, choice);
    if (!findings)
        qFatal("%s", whyNoProcessorFindings(scene).c_str());
    return findings.value_or(ProcessorFindings());
}

std::shared_ptr<const Results> resultsOf(const TraceSource& source, const View& view, const ReadOptions& options)
{
    return Session(source, options, view).waitUntilIdle();
}

} // namespace cachescope::test
