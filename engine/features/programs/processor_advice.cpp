#include "engine/features/programs/processor_advice.h"

#include "engine/core/humanize.h"
#include "engine/features/programs/recording/made_up_names.h"
#include "engine/features/programs/recording/short_names.h"

#include <fmt/format.h>

namespace cachescope {
namespace {

/// Misses as a share of the program's references. Below this, they do not matter.
constexpr double noticeableMissRate = 0.002;
/// The share of a level's misses that a line needs to be named.
constexpr double noticeableShare = 0.1;
/// The ratio between real and fully associative misses from which the curves are said to mislead.
constexpr double farFromTheCurves = 1.25;

enum class MissClass : std::uint8_t { Compulsory, Capacity, Conflict };

/// The level's name as it stands before "misses".
const char* adjectiveOf(Level level)
{
    return PerLevel<const char*>{{"L1 instruction", "L1", "L1", "L2", "last-level", "TLB"}}[level];
}

std::pair<MissClass, std::uint64_t> mainClassOf(const MissCounts& counts)
{
    const std::array misses{counts.compulsory, counts.capacity, counts.conflict};
    const auto* most = std::max_element(misses.begin(), misses.end());
    return {static_cast<MissClass>(most - misses.begin()), *most};
}

/// "87% of those are conflicts"
std::string mainClassText(const MissCounts& counts, std::string_view ofWhat)
{
    const auto [missClass, misses] = mainClassOf(counts);
    return fmt::format("{} of {} are {}", percent(counts.shareOfMisses(misses), 0), ofWhat,
                       std::array{"first uses", "for lack of room", "conflicts"}[static_cast<std::size_t>(missClass)]);
}

/// "Line 7 of mul.c, in mul, reading B"
std::string subjectOf(const Cause& cause)
{
    const Culprit& at = cause.line;
    std::string text =
        at.line > 0 ? fmt::format("Line {} of {}", at.line, at.shownFile()) : "The instruction at " + at.location();
    if (!isPlaceholder(at.name))
        text += ", in " + shortName(at.name) + at.functionSuffix();
    if (!isPlaceholder(cause.variable))
        text += fmt::format(", {} {}{}", cause.kind == ReferenceKind::Write ? "writing" : "reading",
                            isStack(cause.variable) ? "the " : "", shortName(cause.variable));
    return text;
}

const char* cureForCode(MissClass missClass)
{
    return missClass == MissClass::Compulsory
               ? "No cache avoids those: run less code."
               : "Keep the hot code small and together: inline and unroll less, or let a profile guide the layout.";
}

/// What a level's miss rate is judged against: for L2 and LL the references to the first level, else its own.
std::uint64_t referencesBefore(const MissProfile& profile, Level level)
{
    const Level first = level == Level::L2 || level == Level::LL ? profile.levelFor({}).value_or(level) : level;
    return std::max(profile.totals[first].all().references, profile.totals[level].all().references);
}

std::string mainMissesOf(const MissProfile& profile, Level level)
{
    const MissCounts all = profile.totals[level].all();
    const std::string misses = fmt::format("{} misses", adjectiveOf(level));
    if (all.misses() == 0)
        return fmt::format("There are no {}.", misses);
    const std::optional<Cause>& cause = profile.mainCauses[level];
    const double share = cause ? all.shareOfMisses(cause->counts.misses()) : 0;
    const bool standsOut = cause && share >= noticeableShare && !cause->line.file.empty();
    std::string finding = standsOut ? fmt::format("{}: {} of {}, and {}.", subjectOf(*cause), percent(share, 0), misses,
                                                  mainClassText(cause->counts, "those"))
                                    : fmt::format("{}{}.", cause ? "The misses are spread over the program; " : "",
                                                  mainClassText(all, misses));
    const bool isCode = standsOut ? cause->kind == ReferenceKind::Fetch
                                  : 2 * profile.totals[level].counts[ReferenceKind::Fetch].misses() > all.misses();
    if (!isCode)
        return finding;
    if (MissCounts::ratio(all.misses(), referencesBefore(profile, level)) < noticeableMissRate)
        return fmt::format("{} With {} in all, there is little to gain.", finding,
                           counted(all.misses(), "miss", "misses"));
    return fmt::format("{} {}", finding, cureForCode(mainClassOf(standsOut ? cause->counts : all).first));
}

/// Names no class and no cure. A run's start is all first uses, and so is much of a sample.
std::string provisionalFinding(const ProcessorFindings& findings)
{
    const bool isDraft = findings.coverage() == Coverage::Draft;
    const std::string lead = isDraft ? "A draft from a sample" : "Partial, from the start of the run";
    const std::optional<Cause>& cause = findings.latest().mainCauses[findings.level()];
    if (!cause || cause->line.file.empty() || findings.isComparison())
        return lead + ". The findings follow the exact counts.";
    const double share = findings.totalsAt(findings.level()).back().shareOfMisses(cause->counts.misses());
    return fmt::format("{}. {}: {}{} of {} misses{}. The findings follow the exact counts.", lead, subjectOf(*cause),
                       isDraft ? "≈" : "", percent(share, 0), adjectiveOf(findings.level()), isDraft ? "" : " so far");
}

std::string changeOf(const MissCounts& before, const MissCounts& after, Level level)
{
    const std::string misses = fmt::format("{} misses", adjectiveOf(level));
    if (before.misses() == after.misses())
        return fmt::format("Both have {} {}.", groupedDigits(after.misses()), misses);
    const double work = MissCounts::ratio(after.references, before.references);
    const bool isSameWork = level == Level::L2 || level == Level::LL || std::abs(work - 1) < 0.05;
    return fmt::format("The {} {} from {} to {}, and the conflicts among them go from {} to {}{}.", misses,
                       after.misses() < before.misses() ? "fall" : "rise", groupedDigits(before.misses()),
                       groupedDigits(after.misses()), groupedDigits(before.conflict), groupedDigits(after.conflict),
                       isSameWork ? ""
                                  : fmt::format(", while the references go from {} to {}",
                                                groupedDigits(before.references), groupedDigits(after.references)));
}

} // namespace

std::string adviceFor(const ProcessorFindings& findings)
{
    if (findings.coverage() != Coverage::Exact)
        return provisionalFinding(findings);
    const std::string mainMisses = mainMissesOf(findings.latest(), findings.level());
    const std::vector<MissCounts> totals = findings.totalsAt(findings.level());
    return findings.isComparison() ? changeOf(totals.front(), totals.back(), findings.level()) + " After: " + mainMisses
                                   : mainMisses;
}

std::string whereCurvesMislead(const Scene& scene)
{
    for (const Subject& subject : scene.subjects()) {
        const auto profile = processorAnswersIn(subject).misses;
        const std::optional<Level> level = profile ? profile->processor.firstDataLevel() : std::nullopt;
        if (!level)
            continue;
        const MissCounts real = profile->totals[*level].all();
        const std::uint64_t ideal = profile->totals[*level].fullyAssociativeMisses;
        const auto [fewer, more] = std::minmax({real.misses(), ideal});
        if (static_cast<double>(more) >= farFromTheCurves * static_cast<double>(fewer)
            && MissCounts::ratio(more - fewer, real.references) >= noticeableMissRate)
            return fmt::format(
                "The curves are of fully associative caches. The real {} cache ({}) has {} misses{}, where one of "
                "those would have {}.",
                level == Level::D1 ? "L1 data" : adjectiveOf(*level),
                profile->processor.levels[*level].value_or(Geometry()).describe(*level), groupedDigits(real.misses()),
                subject.mention(" on "), groupedDigits(ideal));
    }
    return {};
}

} // namespace cachescope
