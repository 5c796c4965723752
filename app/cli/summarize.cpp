#include "app/cli/commands.h"
#include "app/cli/trace_command.h"
#include "engine/core/text.h"
#include "engine/features/corpus/corpus.h"
#include "engine/session/saving/saved_analysis.h"

#include <fmt/format.h>

namespace cachescope {
namespace {

class Summarize : public Command
{
public:
    void declare(Arguments arguments) override
    {
        arguments.positionals("FILE", "Saved analyses", m_paths, true);
        arguments.option("--capacity", "C", "Default: 10%. At 0.1%, 1% and 10%, 'analyze' has exact figures",
                         [this](const std::string& text) { m_capacity = CapacitySpec::parse(text); });
        arguments.flag("--strict", "A file that cannot take part is an error", [this] { m_strict = true; });
        arguments.flag("--json", "Print JSON", [this] { m_style = TableStyle::Json; });
        arguments.examples("  cachescope-cli summarize results/*.cachescope\n"
                           "  cachescope-cli summarize results/*.cachescope --capacity 1% --json");
    }

    int run() override
    {
        CorpusRanking ranking(m_capacity);
        for (const std::string& path : m_paths) {
            try {
                add(path, ranking);
            } catch (const InputError& error) {
                if (m_strict || m_paths.size() == 1)
                    throw;
                fmt::print(stderr, "warning: left out {}\n", error.what());
            }
        }
        const std::vector<CorpusRanking::Row> rows = ranking.rows();
        if (rows.empty())
            throw InputError("none of the files could take part");
        TableWriter writer({"policy", "traces", "mean", "p10", "p25", "p50", "p75", "p90", "exact"}, m_style,
                           writeToStandardOutput);
        for (const CorpusRanking::Row& row : rows)
            writer.addRow({row.policy.name(), row.reductions.size(), row.mean(), row.percentile(0.1),
                           row.percentile(0.25), row.percentile(0.5), row.percentile(0.75), row.percentile(0.9),
                           row.isExact});
        writer.finish();
        return 0;
    }

private:
    void add(const std::string& path, CorpusRanking& ranking) const
    {
        const Results saved = readSavedAnalysis(path);
        namingSource(TraceSource::file(path), [&] {
            if (saved.info.isPartial && m_strict)
                throw InputError("covers only a part of its trace");
            ranking.add(saved);
        });
        if (saved.info.isPartial)
            fmt::print(stderr, "warning: {}: covers only a part of its trace\n", printable(path));
        if (!saved.unknownPolicies.empty())
            fmt::print(stderr, "warning: {}: {}\n", printable(path), unknownPoliciesWarning(saved));
    }

    std::vector<std::string> m_paths;
    CapacitySpec m_capacity = CapacitySpec::parse("10%");
    bool m_strict = false;
    TableStyle m_style = TableStyle::Csv;
};

} // namespace

NamedCommand commands::summarize()
{
    return {"summarize", "Rank the policies over many saved analyses, by miss-rate reduction against FIFO",
            std::make_shared<Summarize>()};
}

} // namespace cachescope
