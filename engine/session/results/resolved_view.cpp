#include "engine/session/results/resolved_view.h"

#include "engine/core/limits.h"
#include "engine/session/results/reporting_rules.h"
#include "engine/session/results/server_check.h"

#include <set>

namespace cachescope {
namespace {

PerMarker<std::uint64_t> automaticCapacities(const TraceInfo& info, Unit unit)
{
    if (info.suggestedCapacity && unit == Unit::Items)
        return {*info.suggestedCapacity, 2 * std::min<std::uint64_t>(*info.suggestedCapacity, INT32_MAX)};
    if (const auto captured = capturedCapacityOf(info, info.playback()); captured && unit == Unit::Bytes)
        return {captured->amount, 2 * captured->amount};
    const Scale scale(info, unit);
    // Textbook exercises start with three frames.
    const std::uint64_t a =
        std::max(scale.roundedDown(scale.footprint() / 20), std::min<std::uint64_t>(scale.footprint(), 3));
    return {a, std::max(scale.roundedDown(scale.footprint() / 3), a + 1)};
}

std::optional<std::uint64_t> amountIn(Unit unit, const CapacitySpec& spec, const TraceInfo& info)
{
    if (spec.kind == CapacitySpec::Kind::Bytes && !info.isSized) {
        return info.blockSize ? std::optional(std::max<std::uint64_t>(1, spec.amount / info.blockSize->count()))
                              : std::nullopt;
    }
    const Capacity capacity = spec.resolve(info, unit);
    if (capacity.unit == unit)
        return capacity.amount;
    // The same share of the footprint in the other unit.
    const double share =
        static_cast<double>(capacity.amount) / static_cast<double>(Scale(info, capacity.unit).footprint());
    const Scale scale(info, unit);
    return scale.roundedDown(static_cast<std::uint64_t>(std::min(share, 1.0) * static_cast<double>(scale.footprint())));
}

ResolvedView::Drafts draftsUnder(const View& view, const Results& results)
{
    // With more, the usual curves take longer than a minute on two cores.
    constexpr std::uint64_t longStream = 50'000'000;
    const TraceCounts& counts = results.info.counts;
    const Scope& selection = view.selection;
    const std::uint64_t played =
        !selection ? counts.accesses : (selection->startsWarm ? selection->records.last : selection->records.length());
    if (!results.isStreamed || played <= longStream)
        return ResolvedView::Drafts::Replaced;
    if (played > limits::storedAccesses)
        return ResolvedView::Drafts::KeptForLength;
    return view.simulatesLongStreams ? ResolvedView::Drafts::Replaced : ResolvedView::Drafts::KeptUnlessAsked;
}

} // namespace

ResolvedView ResolvedView::of(const Results& results, const View& view)
{
    const TraceInfo& info = results.info;
    ResolvedView resolved;
    resolved.info = &info;
    // An object's size is the largest that it is seen with, so bytes must wait for the end.
    if (info.isSized && results.stage == Results::Stage::Ready && info.counts.footprint.count() > 0) {
        const Unit natural = info.counts.commonSize && !info.observedServer ? Unit::Items : Unit::Bytes;
        resolved.unit = view.choosesUnit ? natural : view.unit;
        resolved.metric = view.metric;
    }
    const PerMarker<std::uint64_t> automatic = automaticCapacities(info, resolved.unit);
    for (std::size_t marker = 0; marker < automatic.size(); ++marker) {
        const auto& spec = view.capacities[marker];
        const auto amount = spec ? amountIn(resolved.unit, *spec, info) : std::nullopt;
        resolved.capacities[marker] = {amount.value_or(automatic[marker]), resolved.unit};
    }
    resolved.window = view.window.value_or(automaticWindow(info.counts.records));
    if (!view.window && results.workingSet && results.stage == Results::Stage::Loading)
        resolved.window = results.workingSet->window;

    resolved.seed = view.seed;
    resolved.drafts = draftsUnder(view, results);
    resolved.circumstances = Circumstances::of(info, resolved.unit);
    resolved.circumstances.isSaved = results.isSaved();
    resolved.largestObject = results.whole ? results.whole->totals.largestObject : Bytes();
    const Playback playback = view.playback.isOfSameKind(info.playback()) ? view.playback : info.playback();
    if (const auto* rules = playback.rules<ReportingRules>())
        resolved.playback = rules->suitedTo(info);
    std::set<Policy> policies;
    for (const Policy& policy : view.policies) {
        if (resolved.canUse(policy))
            policies.insert(resolved.asSimulated(policy));
    }
    resolved.policies.assign(policies.begin(), policies.end());

    const std::optional<Findings>& findings = view.selection ? results.selected : results.whole;
    const bool needsBytes = resolved.unit == Unit::Bytes || resolved.metric == Metric::Bytes;
    if (findings && (!view.selection || view.selection == results.selection) && (findings->hasBytes || !needsBytes))
        resolved.findings = &*findings;
    return resolved;
}

std::string ResolvedView::whyDraftsStay() const
{
    if (std::ranges::all_of(policies, [this](const Policy& policy) { return refines(policy); }))
        return {};
    return drafts == Drafts::KeptForLength
               ? "only LRU is exact past 4 billion accesses; for the other policies, select or limit the records"
               : "the policies other than LRU stay drafts, since each point takes a pass over this long trace";
}

std::optional<WritesOf> ResolvedView::writes(const View& view) const
{
    const bool anyAdmits =
        std::any_of(policies.begin(), policies.end(), [](const Policy& one) { return !one.admission().isOpen(); });
    return view.wantsWrites || anyAdmits ? std::optional(WritesOf{view.selection, policies, capacities[0]})
                                         : std::nullopt;
}

std::optional<MissesByPolicyOf> ResolvedView::sweep(const View& view) const
{
    if (!view.sweep)
        return std::nullopt;
    MissesByPolicyOf comparison{view.selection, {}, capacities[0]};
    for (const Policy& variant : view.sweep->variants(largestObject)) {
        if (canUse(variant))
            comparison.policies.push_back(asSimulated(variant));
    }
    return comparison;
}

const UnlimitedMemory* ResolvedView::unlimitedMemory() const
{
    return findings && findings->playback == playback.canonical() ? findings->unlimited.get() : nullptr;
}

const Totals* ResolvedView::totalsWithFloor() const
{
    if (!playback.kind().hasOnePassCurves)
        return unlimitedMemory() ? &unlimitedMemory()->totals : nullptr;
    return findings ? &findings->totals : nullptr;
}

} // namespace cachescope
