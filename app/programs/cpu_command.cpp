#include "app/cli/commands.h"
#include "app/programs/processor_command.h"
#include "engine/core/atomic_file.h"
#include "engine/features/programs/callgrind_text.h"
#include "engine/features/programs/recording/replay.h"

#include <fmt/format.h>

namespace cachescope {
namespace {

class Cpu : public ProcessorCommand
{
public:
    void declareOwn(Arguments& arguments) override
    {
        using Text = const std::string&;
        arguments.option("--by", "WHAT", "Misses by line, function or variable, most first", [this](Text text) {
            m_grouping = static_cast<Grouping>(choiceArgument(text, groupingNames));
        });
        arguments.option("--level", "LEVEL", "For --by: I1, D1, L1, L2, LL or DTLB (default: the first for data)",
                         [this](Text text) { m_level = levelNamed(text); });
        arguments.option("--top", "K", "For --by: how many rows (default: all)",
                         [this](Text text) { m_top = countArgument(text, 1); });
        arguments.flag("--geometries", "The first data level with any power of two of sets, and 1 to 32 ways",
                       [this] { m_sweeps = true; });
        arguments.option("--callgrind", "FILE", "Also write the misses by line and call, for KCachegrind",
                         [this](Text text) { m_callgrindPath = text; });
        declareJson(arguments);
        declareProcessor(arguments);
        arguments.examples("  cachescope-cli cpu run.csrec --by line --top 10\n"
                           "  cachescope-cli cpu sort.lackey --i1 32KiB,8,64 --d1 48KiB,12,64 --ll 8MiB,16,64\n"
                           "  cachescope-cli cpu run.csrec --cpu zen3 --geometries\n\n"
                           + std::string(whatIsNotModelled));
    }

private:
    void simulate(const Processor& processor, const ReferenceRange& range, const std::string& name) const override
    {
        if (m_sweeps)
            return print(geometryTable(sweepGeometries(range, FirstLevelFeed::of(processor))));
        const Detail places = m_grouping || m_callgrindPath ? Detail::Places : Detail::Kinds;
        const MissProfile profile =
            missProfileOf(range, processor, m_grouping == Grouping::Variable ? Detail::Variables : places);
        if (const std::string reason = whyUngroupable(profile, m_grouping.value_or(Grouping::Line));
            places == Detail::Places && !reason.empty())
            throw UsageError(name + ": " + reason);
        if (m_callgrindPath)
            writeFileAtomically(*m_callgrindPath, callgrindText(profile, callTreeOf(range, processor), name));
        const Level level = m_level.value_or(processor.firstDataLevel().value_or(processor.presentLevels().front()));
        print(m_grouping ? culpritTable(profile, *m_grouping, level, m_top.value_or(SIZE_MAX)) : levelTable(profile));
    }

    void checkOptions(const Processor& processor) const override
    {
        if (m_sweeps && (m_grouping || m_callgrindPath))
            throw UsageError("--geometries gives a table of its own, and excludes --by and --callgrind");
        if ((m_level || m_top) && !m_grouping)
            throw UsageError("--level and --top need --by");
        if (m_level && !processor.levels[*m_level])
            throw UsageError(fmt::format("--level: this processor has no {}", nameOf(*m_level)));
        if (m_callgrindPath) {
            requireNotInput(*m_callgrindPath, source().path);
            requireWritable(*m_callgrindPath);
        }
    }

    std::optional<Grouping> m_grouping;
    std::optional<Level> m_level;
    std::optional<std::size_t> m_top;
    std::optional<std::string> m_callgrindPath;
    bool m_sweeps = false;
};

} // namespace

NamedCommand commands::cpu()
{
    return {"cpu", "Simulate a processor's caches, and name the lines that miss", std::make_shared<Cpu>()};
}

} // namespace cachescope
