#include "engine/features/corpus/corpus.h"

#include "engine/session/messages/setting_names.h"

#include <fmt/format.h>
#include <numeric>

namespace cachescope {

std::vector<CapacitySpec> corpusCapacities()
{
    return {CapacitySpec::parse("0.1%"), CapacitySpec::parse("1%"), CapacitySpec::parse("10%")};
}

double CorpusRanking::Row::mean() const
{
    return std::accumulate(reductions.begin(), reductions.end(), 0.0) / static_cast<double>(reductions.size());
}

double CorpusRanking::Row::percentile(double share) const
{
    const double rank = share * static_cast<double>(reductions.size() - 1);
    const auto below = static_cast<std::size_t>(rank);
    return std::lerp(reductions[below], reductions[std::min(below + 1, reductions.size() - 1)],
                     rank - static_cast<double>(below));
}

void CorpusRanking::add(const Results& saved)
{
    View view = saved.savedView.value_or(View());
    view.selection.reset();
    const ResolvedView resolved = ResolvedView::of(saved, view);
    Capacity capacity;
    try {
        capacity = m_capacity.resolve(saved.info, resolved.unit);
    } catch (const UsageError& error) {
        throw InputError(error.what());
    }
    const auto fifo =
        resolved.findings
            ? resolved.findings->curve(resolved.asSimulated(policyNamed("fifo")), capacity.unit).at(capacity.amount)
            : std::nullopt;
    if (!fifo)
        throw InputError("has no FIFO result at that capacity to compare with");
    const std::tuple terms(capacity.unit, resolved.metric, saved.info.playback().usual());
    if (m_terms.value_or(terms) != terms)
        throw InputError(fmt::format("was analysed with another --unit, --metric or {} than the files before it",
                                     settingNames({Setting::Playback}, Audience::CommandLine)));
    m_terms = terms;

    const auto baseline = static_cast<double>(fifo->misses.in(resolved.metric));
    for (const auto& [policy, curve] : resolved.findings->curves[capacity.unit].byPolicy) {
        const auto value = curve.at(capacity.amount);
        if (!value || !view.shows(policy))
            continue;
        // Files with different seeds or TTLs share a row.
        Row& row = m_rows.try_emplace(policy.alone(), Row{policy.alone()}).first->second;
        const double reduction =
            baseline == 0 ? 0 : 1 - static_cast<double>(value->misses.in(resolved.metric)) / baseline;
        row.reductions.insert(std::upper_bound(row.reductions.begin(), row.reductions.end(), reduction), reduction);
        row.isExact =
            row.isExact && !value->isInterpolated && !fifo->isInterpolated && !saved.info.sampling().isActive();
    }
}

std::vector<CorpusRanking::Row> CorpusRanking::rows() const
{
    std::vector<Row> ranked;
    for (const auto& entry : m_rows)
        ranked.push_back(entry.second);
    std::stable_sort(ranked.begin(), ranked.end(), [](const Row& a, const Row& b) { return a.mean() > b.mean(); });
    return ranked;
}

} // namespace cachescope
