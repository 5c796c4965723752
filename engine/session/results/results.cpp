#include "engine/session/results/results.h"

#include "engine/core/humanize.h"
#include "engine/features/programs/processor/presets.h"
#include "engine/session/results/reporting_rules.h"

#include <fmt/format.h>

#include <set>

namespace cachescope {
namespace {

PerMarker<std::uint64_t> automaticCapacities(const TraceInfo& info, Unit unit)
{
    if (info.suggestedCapacity && unit == Unit::Items)
        return {*info.suggestedCapacity, 2 * std::min<std::uint64_t>(*info.suggestedCapacity, INT32_MAX)};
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

std::string unitsOf(const TraceInfo& info)
{
    return info.blockSize ? shortBytes(*info.blockSize) + " blocks"
                          : (info.isSized ? "sized objects" : "keys without sizes");
}

} // namespace

const MissCurve& Findings::curve(const Policy& policy, Unit unit) const
{
    static const MissCurve nothing;
    const auto found = curves[unit].byPolicy.find(policy);
    return found == curves[unit].byPolicy.end() ? nothing : found->second;
}

const MissCurve& Findings::best(Unit unit) const
{
    return unit == Unit::Items ? curve(beladyPolicy(), unit) : lowerBound;
}

Failure Failure::from(const std::exception_ptr& error)
{
    try {
        std::rethrow_exception(error);
    } catch (const UnsettledInput& unsettled) {
        return {unsettled.what(), Remedy::ImportOptions, unsettled.choices()};
    } catch (const AmbiguousInput& ambiguous) {
        return {ambiguous.what(), Remedy::ImportOptions};
    } catch (const UsageError& usage) {
        return {usage.what(), Remedy::ImportOptions};
    } catch (const ResourceError& resource) {
        return {resource.what(), Remedy::Sampling};
    } catch (const std::bad_alloc&) {
        return {"out of memory; lower the memory limit so that data goes to disk sooner, or sample", Remedy::Sampling};
    } catch (const std::exception& other) {
        return {other.what(), Remedy::None};
    }
}

std::optional<std::chrono::duration<double>> LoadProgress::timeLeft() const
{
    return fraction && *fraction > 0.005 ? std::optional(elapsed * (1 / *fraction - 1)) : std::nullopt;
}

ResolvedView ResolvedView::of(const Results& results, const View& view)
{
    const TraceInfo& info = results.info;
    ResolvedView resolved;
    // An object's size is the largest that it is seen with, so bytes must wait for the end.
    if (info.isSized && results.stage == Results::Stage::Ready && info.counts.footprint.count() > 0) {
        const Unit natural = info.counts.commonSize ? Unit::Items : Unit::Bytes;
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
    if (info.isMemory())
        resolved.processor = view.processor.value_or(allPresets().front().processor);

    const std::optional<Findings>& findings = view.selection ? results.selected : results.whole;
    const bool needsBytes = resolved.unit == Unit::Bytes || resolved.metric == Metric::Bytes;
    if (findings && (!view.selection || view.selection == results.selection) && (findings->hasBytes || !needsBytes))
        resolved.findings = &*findings;
    return resolved;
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

View viewForComparison(const View& view, const Results& first)
{
    const ResolvedView resolved = ResolvedView::of(first, view);
    View fixed = view;
    fixed.capacities = {CapacitySpec::of(resolved.capacities[0]), CapacitySpec::of(resolved.capacities[1])};
    fixed.unit = resolved.unit;
    fixed.choosesUnit = false;
    fixed.window = resolved.window;
    fixed.playback = resolved.playback;
    std::erase_if(fixed.topics, [](const Topic& topic) { return !topic.isCompared; });
    fixed.companionsOf.reset();
    fixed.sweep.reset();
    return fixed;
}

std::string whyIncomparable(const TraceInfo& first, const TraceInfo& second)
{
    if (!first.playback().isOfSameKind(second.playback())) {
        const bool isFirstPlain = first.playback().isPlain();
        const TraceInfo& played = isFirstPlain ? second : first;
        return fmt::format("{} is read as {} and {} is not, so their hit rates would not mean the same", played.name,
                           played.playbackKind().description, (isFirstPlain ? first : second).name);
    }
    if (first.blockSize == second.blockSize && first.isSized == second.isSized)
        return {};
    return fmt::format("{} counts {} and {} counts {}, so their capacities would not mean the same{}", first.name,
                       unitsOf(first), second.name, unitsOf(second),
                       first.hasAddresses && second.hasAddresses ? "; give both one block size" : "");
}

} // namespace cachescope
