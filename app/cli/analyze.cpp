#include "app/cli/commands.h"
#include "app/cli/trace_command.h"
#include "app/view_options.h"
#include "engine/core/atomic_file.h"
#include "engine/features/corpus/corpus.h"
#include "engine/session/saving/saved_analysis.h"
#include "engine/session/session.h"

#include <fmt/format.h>

namespace cachescope {
namespace {

class Analyze : public TraceCommand
{
public:
    void declareOwn(Arguments& arguments) override
    {
        arguments.requiredOption("-o,--output", "FILE", "Where to save, usually NAME.cachescope",
                                 [this](const std::string& text) { m_output = text; });
        m_options.declare(arguments);
        arguments.examples("  cachescope-cli analyze trace.zst -o trace.cachescope\n"
                           "  cachescope-cli analyze access.log -o web.cachescope --unit bytes --policy all");
    }

    int run() override
    {
        requireNotInput(m_output, source().path);
        if (isSavedAnalysis(source().path))
            throw InputError(source().name + ": is a saved analysis, not a trace");
        // A folder that cannot be written should not show only after hours of work.
        requireWritable(m_output);

        View loading = viewFor({});
        // The policies are not settled until the trace has been read, but the loader follows the window.
        loading.topics.clear();
        Session session(source(), options(), loading);
        const auto loaded = session.waitUntilCounted();
        reportRemarks(loaded->info);
        m_options.check(loaded->info);
        const View view = viewFor(loaded->info);
        session.setView(view);
        const auto results = session.waitUntilIdle();
        reportLaterWarnings(loaded->info, results->info);
        if (const std::string reason = ResolvedView::of(*results, view).whyDraftsStay(); !reason.empty())
            fmt::print(stderr, "warning: {}: {}\n", results->info.name, reason);
        reportFailures(*results);
        writeFileAtomically(m_output, savedAnalysisText(*results, view));
        return 0;
    }

private:
    /// A file is of use without a member of one feature, but not without its curves.
    void reportFailures(const Results& results) const
    {
        for (const Topic* topic : savedTopics()) {
            const auto failed = results.failedTopics.find(topic);
            if (failed == results.failedTopics.end())
                continue;
            if (!topic->whyInapplicable || options().strict)
                std::rethrow_exception(failed->second.error);
            fmt::print(stderr, "warning: {}: the analysis is saved without its part \"{}\": {}\n", results.info.name,
                       topic->saved.member, failed->second.message);
        }
    }

    View viewFor(const TraceInfo& info) const
    {
        View view = m_options.appliedTo({}, info);
        // "summarize" measures against FIFO, at these capacities.
        if (const Policy fifo = policyNamed("fifo"); !view.shows(fifo))
            view.policies.push_back(fifo);
        view.extraCapacities = corpusCapacities();
        // The file keeps only points on a grid.
        view.wantsEveryBeladyCapacity = false;
        view.topics = savedTopics();
        return view;
    }

    std::string m_output;
    ViewOptions m_options;
};

} // namespace

NamedCommand commands::analyze()
{
    return {"analyze", "Save an analysis that the window opens without the trace", std::make_shared<Analyze>()};
}

} // namespace cachescope
