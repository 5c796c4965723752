#include "engine/features/programs/diagnosis/diagnosis.h"

#include "engine/core/humanize.h"
#include "engine/core/text.h"
#include "engine/features/programs/diagnosis/cures.h"
#include "engine/features/programs/recording/made_up_names.h"

#include <fmt/format.h>

namespace cachescope {
namespace {

/// A program whose data references miss less often has nothing to gain, unless it shares lines.
constexpr double harmlessMissRate = 0.002;
/// False sharing is as harmless below this share of the run's estimated time.
constexpr double harmlessSharing = 0.02;

/// The sites that have one cause and one line of source. In code with no lines, the function stands for the line,
/// since an unrolled loop spreads its cost over many instructions.
struct CaseAgainstLine
{
    const SiteEvidence* costliest = nullptr;
    Verdict verdict;
    Nanoseconds cost{};
};

std::vector<CaseAgainstLine> casesIn(const RunEvidence& evidence, const Symbols& symbols, Bytes cacheLine)
{
    std::map<std::pair<Place, CostCause>, CaseAgainstLine> byLine;
    for (const SiteEvidence& site : evidence.sites) {
        if (site.cost() == Nanoseconds())
            continue;
        Place place = symbols[site.site.place];
        if (place.line > 0)
            place.function = {};
        else if (!isPlaceholder(symbols[place.function]))
            place.file = {};
        const Verdict verdict = verdictOn(site, cacheLine);
        CaseAgainstLine& merged = byLine[{place, verdict.cause}];
        merged.cost += site.cost();
        if (!merged.costliest || site.cost() > merged.costliest->cost())
            merged = {&site, verdict, merged.cost};
    }
    std::vector<CaseAgainstLine> cases;
    for (const auto& [key, merged] : byLine) {
        if (merged.cost >= Diagnosis::smallestCostShare * evidence.cost)
            cases.push_back(merged);
    }
    std::ranges::stable_sort(cases, std::greater(), &CaseAgainstLine::cost);
    return cases;
}

bool isHarmless(const RunEvidence& evidence)
{
    Nanoseconds sharing{};
    for (const SiteEvidence& site : evidence.sites)
        sharing += site.sharingCost;
    return evidence.counts.missRate() < harmlessMissRate
           && sharing <= harmlessSharing * (evidence.cost + evidence.computing);
}

std::vector<LibraryLine> libraryLinesOf(const SiteEvidence& site, const Surroundings& around)
{
    constexpr std::size_t mostLines = 8;
    std::map<std::pair<std::string, std::string>, std::uint64_t> misses;
    for (const Accessor& accessor : site.accessors) {
        if (accessor.place != site.site.place && accessor.misses > 0)
            misses[{accessor.isCalled ? around.symbols[around.symbols[accessor.place].function] : "",
                    around.locationOf(accessor.place)}] += accessor.misses;
    }
    std::vector<LibraryLine> lines;
    lines.reserve(misses.size());
    for (const auto& [names, count] : misses)
        lines.push_back({names.first, names.second, count});
    std::ranges::stable_sort(lines, std::greater(), &LibraryLine::misses);
    lines.resize(std::min(lines.size(), mostLines));
    return lines;
}

} // namespace

std::string titleOf(CostCause cause)
{
    std::string title = wordAmong(cause, costCauseNames);
    std::ranges::replace(title, '-', ' ');
    return title;
}

std::string roundedPercent(double share)
{
    return fmt::format("{:.0f}%", 100 * share);
}

std::string CostlyLine::advice() const
{
    const auto& [observation, cure, outlook, strip] = prescription;
    return fmt::format("{} An estimated {} of the time lost to memory is here. {}{}{}", observation,
                       roundedPercent(costShare), cure, outlook.empty() ? "" : " ", outlook);
}

Diagnosis diagnose(const ReferenceRange& range, const Processor& processor, const std::stop_token& stop)
{
    const ReferenceLog::Counts counts = range.log->counts();
    const double instructionsPerReference =
        MissCounts::ratio(referencesOf(counts, Ops::Fetch), referencesOf(counts, Ops::ReadWrite));
    Replay replay(range, Detail::Instructions, {.dropsAll = true});
    const RunEvidence evidence = gatherEvidence(replay, processor, instructionsPerReference, stop);
    const Symbols& symbols = replay.origins().symbols();

    Diagnosis diagnosis{{}, {}, {}, evidence.cost, evidence.computing};
    if (symbols.places.size() == 1)
        diagnosis.notes.emplace_back(
            "this trace names no instructions, so all of it is judged as one loop, and several "
            "regular loops may pass for scattered; record the program to tell them apart");
    else if (!replay.definitions().hasCallsAndThreads())
        diagnosis.notes.emplace_back("this trace has no calls or threads, so a library's misses stay with the library, "
                                     "and false sharing cannot be seen; a new recording has both");
    if (processor.rules != Rules::Cachegrind)
        diagnosis.notes.emplace_back("a diagnosis counts by cachegrind's rules, whichever are chosen");
    if (evidence.hasLostCallers)
        diagnosis.notes.emplace_back("the program calls its libraries from so many lines that some later misses stay "
                                     "with the library; record one function to avoid that");
    if (!evidence.hasSizes)
        diagnosis.notes.push_back(fmt::format(
            "this trace has references with no size; the causes take each for {} bytes", ByteMasks::assumedSize));
    if (isHarmless(evidence)) {
        diagnosis.whyNoLines =
            fmt::format("there is nothing to gain from the data caches: {} of the {} miss",
                        percent(evidence.counts.missRate(), 2), counted(evidence.counts.references, "data reference"));
        return diagnosis;
    }
    const Surroundings around(evidence, replay.definitions(), symbols, processor);
    for (const auto& [site, verdict, cost] : casesIn(evidence, symbols, firstDataGeometry(processor).line)) {
        const Place& place = symbols[site->site.place];
        diagnosis.lines.push_back({verdict.cause, symbols[place.file], place.line, around.locationOf(site->site.place),
                                   symbols[place.function], symbols[symbols[site->site.variable].name],
                                   cost / evidence.cost, evidence.hasSizes ? verdict.lineUse : std::nullopt,
                                   verdict.stride, verdict.prefetched, site->counts, libraryLinesOf(*site, around),
                                   prescriptionFor(*site, verdict, cost, around)});
    }
    if (diagnosis.lines.empty())
        diagnosis.whyNoLines =
            fmt::format("{} of the data references miss, but the cost is spread: no line has {} of it",
                        percent(evidence.counts.missRate()), percent(Diagnosis::smallestCostShare, 0));
    return diagnosis;
}

} // namespace cachescope
