#pragma once

#include "engine/analysis/results.h"

namespace cachescope {

/// One trace's results as a view shows them.
class Subject
{
public:
    Subject(std::shared_ptr<const Results> results, const View& view)
        : m_results(std::move(results))
        , m_focus(Focus::of(*m_results, view))
    {
    }

    const Results& results() const { return *m_results; }
    const TraceInfo& info() const { return m_results->info; }
    const Focus& focus() const { return m_focus; }
    /// Null while they are being computed.
    const Findings* findings() const { return m_focus.findings; }

private:
    std::shared_ptr<const Results> m_results;
    Focus m_focus;
};

/// Everything that the window or a report shows at one moment. Immutable, and safe to hand to another thread.
struct Scene
{
    View view;
    Subject first;
    /// The "after" of a comparison.
    std::optional<Subject> second;

    Scene(View shown, std::shared_ptr<const Results> results, std::shared_ptr<const Results> compared = nullptr);

    const Focus& focus() const { return first.focus(); }
    const TraceInfo& info() const { return first.info(); }
    std::vector<const Subject*> subjects() const;
    const std::vector<Policy>& policies() const { return focus().policies; }
    /// "before.lackey", or with "(1)" and "(2)" if both have one name.
    std::string nameOf(const Subject& subject) const;

    /// The trace's name, or "before → after".
    std::string title() const;
    /// Each trace's headline, and how the first was read.
    std::string description() const;
    /// "37.1M accesses · 12,410 blocks (776 KiB)"
    static std::string headline(const TraceInfo& info);
    /// "Capacity A 32 KiB · B 1 MiB · reads and writes only · sampled at 1%": all that a reader needs to repeat it.
    std::string settings() const;
    /// What the options leave out: "first 1,000 records skipped".
    static std::vector<std::string> filters(const ReadOptions& options);
    /// Those of the traces shown, each with its trace's name unless both have the same.
    std::vector<std::string> filters() const;
    /// What qualifies every figure: "partial", "sampled at 1%".
    static std::vector<std::string> caveats(const Results& results);
};

} // namespace cachescope
