#include "app/programs/processor_command.h"

#include "engine/features/programs/processor/presets.h"

#include <fmt/format.h>

namespace cachescope {

void ProcessorCommand::declareProcessor(Arguments& arguments)
{
    m_processor.declare(arguments.under("The processor"));
}

int ProcessorCommand::run()
{
    const Processor processor = m_processor.appliedTo(allPresets().front().processor);
    if (options().sampleRate < 1)
        throw UsageError("a sample of the lines would not fill the sets as they are filled; use --limit instead");
    checkOptions(processor);
    TraceReader reader = open();
    requireMemoryTrace(reader.info());
    reader.readReferences();
    reportRemarks(reader.info());
    if (const Preset* preset = presetOf(processor); preset && !preset->guesses.empty())
        fmt::print(stderr, "note: this machine has {}; {}\n", processor.describe(), preset->guesses);

    for (TraceInfo info = reader.info();;) {
        try {
            simulate(processor, referencesIn(reader.references(), info), info.name);
            return 0;
        } catch (const BrokenStream&) {
            if (!reader.stream())
                throw;
            // The replay has found damage and cut the recording there, so what came before can be played.
            const TraceInfo before = info;
            reader.stream()->describeCut(info);
            reportLaterWarnings(before, info);
        }
    }
}

void ProcessorCommand::print(const Table& rows) const
{
    TableWriter writer = table(rows.columns);
    for (const std::vector<Cell>& row : rows.rows)
        writer.addRow(row);
    writer.finish();
}

} // namespace cachescope
