#include "engine/features/programs/diagnosis/causes.h"

namespace cachescope {
namespace {

constexpr double regularShare = 0.75;
/// Lines that are used less than this are not used whole.
constexpr double wholeLineUse = 0.7;
/// With two references to a line, only every second load can be a return to it.
constexpr double returningShare = 0.4;
/// Where fewer references miss, the steps between misses say nothing of those between references.
constexpr double tellingMissRate = 0.1;

std::optional<AddressStep> regularStepIn(const Majority<AddressStep>& steps)
{
    return steps.share() >= regularShare ? std::optional(steps.leader()) : std::nullopt;
}

/// An unrolled loop gives each instruction a multiple of the true step, or only the step of the loop around it. The
/// steps between the site's misses then tell the true one.
std::optional<AddressStep> strideOf(const SiteEvidence& site, Bytes line)
{
    const std::optional<AddressStep> ofInstruction = regularStepOf(site.accessors.front());
    const std::optional<AddressStep> ofMisses = regularStepIn(site.lines.missSteps);
    const bool missesOften = site.counts.missRate() >= tellingMissRate;
    if (!ofMisses || !missesOften || lengthOf(*ofMisses) < line.count())
        return ofInstruction;
    const bool isMultiple = ofInstruction && *ofInstruction != 0 && lengthOf(*ofInstruction) % lengthOf(*ofMisses) == 0;
    return isMultiple || lengthOf(*ofMisses) > line.count() ? ofMisses : ofInstruction;
}

CostCause causeOf(const SiteEvidence& site, const Verdict& verdict, Bytes line)
{
    if (site.sharingCost > site.missCost)
        return CostCause::FalseSharing;
    if (2 * site.counts.conflict > site.counts.misses())
        return CostCause::Conflict;
    const LineEvidence& lines = site.lines;
    const std::uint64_t step = lengthOf(verdict.stride.value_or(0));
    const bool usesLinesWhole = verdict.lineUse.value_or(1) >= wholeLineUse;
    if (step >= line.count() && !usesLinesWhole
        && MissCounts::ratio(lines.returnsForOtherBytes, lines.loads) >= returningShare)
        return CostCause::LoopOrder;
    if (site.conflictShareOfCost > 0.5)
        return CostCause::Conflict;
    if (step > 0 && !usesLinesWhole)
        return CostCause::UnusedBytes;
    // A parser moves by varying steps, and still streams.
    // With no instructions to tell them apart, several regular loops have no step either, but they use lines whole.
    const bool mayBeSeveralLoops = site.site.place == PlaceId() && usesLinesWhole;
    if (step == 0 && verdict.prefetched.value_or(0) < regularShare && !mayBeSeveralLoops)
        return CostCause::Scattered;
    if (2 * site.counts.compulsory > site.counts.misses())
        return CostCause::FirstUse;
    return lines.otherReloads > lines.ownReloads ? CostCause::SeparateLoops : CostCause::RepeatedSweep;
}

} // namespace

std::optional<AddressStep> regularStepOf(const Accessor& accessor)
{
    return regularStepIn(accessor.steps);
}

Verdict verdictOn(const SiteEvidence& site, Bytes line)
{
    Verdict verdict;
    verdict.stride = strideOf(site, line);
    if (site.lines.loads > 0) {
        verdict.lineUse = MissCounts::ratio(site.lines.usedBytes, site.lines.loads * line.count());
        verdict.prefetched = site.counts.shareOfMisses(site.prefetchedMisses());
    }
    verdict.cause = causeOf(site, verdict, line);
    return verdict;
}

} // namespace cachescope
