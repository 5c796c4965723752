// The readers of recordings and of saved analyses, on any bytes. An input that starts with '{' is a saved analysis. Any
// other is a recording with its frames unpacked, since a changed byte would otherwise only spoil a checksum.

#include "engine/core/resources.h"
#include "engine/features/overview/overview_tables.h"
#include "engine/features/policy_panel/policy_table.h"
#include "engine/features/programs/diagnoses.h"
#include "engine/features/programs/diagnosis/diagnosis.h"
#include "engine/features/programs/processor_advice.h"
#include "engine/reading/trace/trace_reader.h"
#include "engine/session/saving/saved_analysis.h"
#include "tests/fuzz/unpacked_frame.h"

#include <sys/mman.h>

using namespace cachescope;

namespace {

void openAnalysis(std::string_view text)
{
    const Descriptor file(::memfd_create("analysis", MFD_CLOEXEC));
    if (!file.writeAll(text))
        std::abort();
    const auto saved = shared(readSavedAnalysis("/proc/self/fd/" + std::to_string(file.number())));
    const Scene scene(saved->savedView.value_or(View()), saved);
    policyRowsOf(scene);
    csv::missRateCurves(scene, {});
    for (const Grouping grouping : allGroupings) {
        if (const auto findings = ProcessorFindings::of(scene, {{}, grouping, {}})) {
            adviceFor(*findings);
            findings->sourceCounts();
            if (const auto diagnoses = Diagnoses::of(*findings))
                diagnoses->summary();
        }
    }
}

std::string packed(std::string_view input)
{
    static FramePacker packer;
    std::string file = recordingHeader();
    for (test::UnpackedFrame frame; input.size() >= sizeof frame;) {
        std::memcpy(&frame, input.data(), sizeof frame);
        input.remove_prefix(sizeof frame);
        const std::string_view piece = input.substr(0, frame.size);
        input.remove_prefix(piece.size());
        std::string payload(piece);
        for (unsigned doubled = 0; doubled < frame.doublings % 32U && 2 * payload.size() <= largestFrame; ++doubled)
            payload += payload;
        packer.append({frame.kind, 0, {frame.counts[0], frame.counts[1], frame.counts[2], frame.counts[3]}}, payload,
                      file);
    }
    return file;
}

void replayRecording(std::string_view input)
{
    TraceReader reader(TraceSource::text("fuzz", packed(input)), {});
    reader.readReferences();
    Processor processor;
    processor.levels[Level::I1] = processor.levels[Level::D1] = Geometry{2, 2, Bytes(64)};
    const ReferenceRange range = referencesIn(reader.references(), reader.info());
    const MissProfile profile = missProfileOf(range, processor, Detail::Variables);
    if (profile.totals[Level::I1].all().references + profile.totals[Level::D1].all().references
        != reader.info().counts.records)
        std::abort();
    diagnose(range, processor);
    std::array<std::uint64_t, 256> blocks{};
    std::array<std::uint64_t, 256> records{};
    reader.stream()->play({1, reader.info().counts.records})->read(blocks, records);
}

} // namespace

// NOLINTNEXTLINE(readability-identifier-naming): libFuzzer's name
extern "C" int LLVMFuzzerTestOneInput(const char* data, std::size_t size)
{
    resources::setThreads(1);
    try {
        const std::string_view input(data, size);
        (input.starts_with('{') ? openAnalysis : replayRecording)(input);
    } catch (const std::runtime_error&) {
        return 0; // A refusal is a right answer.
    }
    return 0;
}
