#pragma once

#include "engine/session/results/comparison.h"
#include "engine/session/results/resolved_view.h"

namespace cachescope {

/// One trace's results as a view shows them.
class Subject
{
public:
    enum class Side : std::uint8_t { Alone, Before, After };

    Subject(std::shared_ptr<const Results> results, View view);

    const Results& results() const { return *m_results; }
    const TraceInfo& info() const { return m_results->info; }
    /// In a comparison, the later trace's view has the first one's choices fixed.
    const View& view() const { return m_view; }
    const ResolvedView& resolved() const { return m_resolved; }
    /// The findings about the view's selection, or else the whole trace. Null while they are being computed.
    const Findings* findings() const { return m_resolved.findings; }
    /// One of the scene's policies, as it is simulated on this trace.
    Policy own(const Policy& policy) const
    {
        return m_side == Side::After ? policy.under(m_resolved.playback) : policy;
    }
    /// An empty curve while nothing of it is known. The findings must be there.
    const MissCurve& curve(const Policy& policy) const { return findings()->curve(own(policy), m_resolved.unit); }
    Scale scale() const { return {info(), m_resolved.unit}; }
    /// The cached and unexpired data over the whole trace. Null while it is being computed, and for the plain playback.
    const WorkingSetSeries* liveData() const;
    bool isExact() const { return !info().sampling().isActive() && info().counts.census != Census::Drafted; }

    Side side() const { return m_side; }
    /// "before", "after", or nothing.
    std::string sideName() const;
    /// "before.lackey", with "(1)" or "(2)" if the other has the same name.
    const std::string& name() const { return m_name; }
    /// In a comparison, `lead` and the name, as " in before.lackey". Else nothing.
    std::string mention(std::string_view lead, std::string_view tail = {}) const;

private:
    friend class Scene;

    std::shared_ptr<const Results> m_results;
    View m_view;
    ResolvedView m_resolved;
    Side m_side = Side::Alone;
    std::string m_name;
};

/// Everything that the window or a report shows at one moment. Immutable, and safe to hand to another thread.
class Scene
{
public:
    /// A later trace is left out if it is null, or cannot be set beside the first.
    Scene(const View& shown, const std::vector<std::shared_ptr<const Results>>& traces);
    Scene(const View& shown, std::shared_ptr<const Results> results)
        : Scene(shown, std::vector{std::move(results)})
    {
    }

    const std::vector<Subject>& subjects() const { return m_subjects; }
    bool isComparison() const { return m_subjects.size() > 1; }
    /// The first subject sets the view, the scale and the capacities for all.
    const Subject& first() const { return m_subjects.front(); }
    const View& view() const { return first().view(); }
    const ResolvedView& resolved() const { return first().resolved(); }
    const TraceInfo& info() const { return first().info(); }
    Scale scale() const { return first().scale(); }
    const std::vector<Policy>& policies() const { return resolved().policies; }

    /// "32 KiB"
    std::string describe(Capacity capacity) const { return Scale(info(), capacity.unit).describe(capacity.amount); }
    /// Whether each subject that the topic is about has enough of it to show.
    bool covers(const Topic& topic) const;
    /// Null unless the topic's work has failed for a subject.
    const Failure* failureOf(const Topic& topic) const;
    /// Whether background work remains for any subject.
    bool isBusy() const;

    /// The trace's name, or "before → after".
    std::string title() const;
    /// Each trace's headline, and how the first was read.
    std::string description() const;
    /// "37.1M accesses · 12,410 blocks (776 KiB)"
    static std::string headline(const TraceInfo& info);
    /// "Capacity A 32 KiB · B 1 MiB · reads and writes only · sampled at 1%": all that a reader needs to repeat it.
    std::string settings() const;
    /// `parts`, and then the settings that every figure depends on: filters, selection and caveats.
    std::string withCommonSettings(std::vector<std::string> parts) const;
    /// What the options leave out: "first 1,000 records skipped".
    static std::vector<std::string> filters(const ReadOptions& options);
    /// The filters of the traces shown, each with its trace's name unless both have the same. Where
    /// their playbacks differ, those are listed too.
    std::vector<std::string> filters() const;
    /// What qualifies every figure: "partial", "sampled at 1%".
    static std::vector<std::string> caveats(const Results& results);

private:
    bool hasOnePlayback() const;

    std::vector<Subject> m_subjects;
};

} // namespace cachescope
