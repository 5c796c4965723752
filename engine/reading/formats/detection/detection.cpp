#include "engine/reading/formats/detection/detection.h"

#include "engine/core/text.h"
#include "engine/reading/formats/detection/evidence.h"
#include "engine/reading/formats/detection/foreign_files.h"
#include "engine/reading/formats/detection/last_resorts.h"

#include <fmt/format.h>

namespace cachescope {
namespace {

constexpr std::size_t mostRivalsOffered = 3;

std::vector<Detection> candidatesFrom(const Evidence& evidence)
{
    std::vector<Detection> candidates;
    for (const Format& format : allFormats()) {
        if (format.isBinary == evidence.sample.isText())
            continue;
        if (auto reading = format.probe(evidence))
            candidates.push_back({&format, std::move(*reading)});
    }
    std::stable_sort(candidates.begin(), candidates.end(), [](const Detection& one, const Detection& other) {
        return one.reading.fit.points() > other.reading.fit.points();
    });
    return candidates;
}

/// If two readings give the same accesses, it does not matter which of them is right.
bool giveTheSameAccesses(const Sample& sample, const Reading& one, const Reading& other)
{
    RecordBatch ones;
    RecordBatch others;
    sample.parse(one, ones);
    sample.parse(other, others);
    const auto isSame = [&](const Record& a, const Record& b) {
        return a.key == b.key && std::max<std::uint64_t>(a.size, 1) == std::max<std::uint64_t>(b.size, 1)
               && a.ops == b.ops && a.repeats == b.repeats && ones.name(a.name) == others.name(b.name);
    };
    return one.defaultBlockSize == other.defaultBlockSize
           && std::equal(ones.begin(), ones.end(), others.begin(), others.end(), isSame);
}

Choice choiceOf(const Detection& candidate)
{
    Choice choice = candidate.reading.confirmation.value_or(Choice{.format = std::string(candidate.format->name)});
    choice.label = candidate.format->title;
    // Choosing columns implies the table format. Any other choice, such as of units, must name its format.
    if (!choice.columns.any())
        choice.format = candidate.format->name;
    return choice;
}

/// Returns the best candidate. If it has doubts or a close rival, it is marked as a guess, with the alternatives.
Detection judged(const Evidence& evidence, std::vector<Detection> candidates)
{
    Detection& best = candidates.front();
    const Fit& fit = best.reading.fit;
    std::vector<std::string> reasons = fit.doubts();
    std::vector<Choice> choices{choiceOf(best)};
    for (const Choice& alternative : fit.alternatives())
        choices.push_back(alternative.over(choices.front()));
    for (const Detection& rival :
         std::span(candidates).subspan(1, std::min(candidates.size() - 1, mostRivalsOffered))) {
        const bool isClose = fit.points() - rival.reading.fit.points() < Fit::clearLead;
        if ((!isClose && reasons.empty()) || giveTheSameAccesses(evidence.sample, best.reading, rival.reading))
            continue;
        if (isClose && reasons.empty())
            reasons.push_back(fmt::format("\"{}\" fits about as well", rival.format->title));
        choices.push_back(choiceOf(rival));
    }
    if (reasons.empty())
        return std::move(best);
    choices.front().label += ", as guessed";
    if (fit.basis() <= Fit::Basis::Numbers) {
        const std::vector<Choice> others = lastResorts(evidence);
        std::copy_if(others.begin(), others.end(), std::back_inserter(choices),
                     [&](const Choice& other) { return other.columns.any() || !evidence.sample.isText(); });
    }
    best.guess = {fmt::format("this reading ({}) is a guess: {}", best.format->title, joined(reasons, "; ")), choices};
    return std::move(best);
}

Detection readAsNamed(const Evidence& evidence)
{
    const ReadOptions& options = evidence.options;
    const bool isTable = options.format.empty() || isOneOf(formatNamed(options.format).name, "table jsonl");
    const Format& format =
        formatNamed(isTable && evidence.table().isJson ? "jsonl" : (options.format.empty() ? "table" : options.format));
    if (options.columns.any() && !isTable)
        throw UsageError(fmt::format("columns can be chosen in a table, but not in the format {}", format.name));
    std::optional<Reading> reading = format.probe(evidence);
    if (!reading && (format.name == "table" || evidence.table().isJson))
        throw unsettled(evidence);
    if (!reading)
        throw InputError(fmt::format("does not start like the {} format", format.name));
    if (!reading->confirmation)
        reading->fit = Fit();
    return judged(evidence, {{&format, std::move(*reading)}});
}

std::optional<Detection> bestFor(const Evidence& evidence)
{
    std::vector<Detection> candidates = candidatesFrom(evidence);
    return candidates.empty() ? std::nullopt : std::optional(judged(evidence, std::move(candidates)));
}

/// Detects the format from the shortest start of the sample that holds `needed` records.
std::optional<Detection> bestForStart(const Sample& sample, const ReadOptions& options, std::uint64_t needed)
{
    constexpr int mostTries = 24;
    std::uint64_t lines = needed;
    for (int tries = 0; tries < mostTries && lines <= sample.lines().size(); ++tries) {
        const Sample start(sample.bytes().substr(0, sample.lines()[lines - 1].end), false);
        std::optional<Detection> best = bestFor({start, options});
        RecordBatch records;
        if (best)
            start.parse(best->reading, records);
        const auto isWanted = [&](const Record& record) { return overlap(record.ops, options.ops); };
        const auto found = static_cast<std::uint64_t>(std::count_if(records.begin(), records.end(), isWanted));
        if (found >= needed)
            return best;
        lines += best ? needed - found : 1;
    }
    for (const std::uint64_t recordSize : {24, 32, 40, 64, 96}) {
        const Sample start(sample.bytes().substr(0, needed * recordSize), true);
        auto best = start.isText() ? std::nullopt : bestFor({start, options});
        if (best && best->reading.framing.recordSize == recordSize)
            return best;
    }
    return std::nullopt;
}

/// With a limit on the number of records, content after the limit counts as evidence if it is in the same format, but
/// junk there must not affect detection.
std::optional<Detection> bestWithinLimit(const Evidence& evidence)
{
    const Sample& sample = evidence.sample;
    const ReadOptions& options = evidence.options;
    std::optional<Detection> whole = bestFor(evidence);
    const std::uint64_t needed = options.limit ? options.limit->count() + options.skip.count() : 0;
    if (needed == 0 || needed > Sample::length
        || (whole && !whole->guess && whole->reading.fit.basis() >= Fit::Basis::Words))
        return whole;
    std::optional<Detection> start = bestForStart(sample, options, needed);
    if (!start || (whole && whole->reading.fit.points() >= start->reading.fit.points()))
        return whole;
    const bool isFollowedByJunk =
        start->format->isBinary || sample.score(start->reading).damaged > 0 || !sample.isText();
    return isFollowedByJunk ? start : whole;
}

} // namespace

std::vector<Detection> candidatesFor(const Sample& sample, const ReadOptions& options)
{
    return candidatesFrom({sample, options});
}

Detection detectFormat(const Sample& sample, const ReadOptions& options)
{
    const Evidence evidence(sample, options);
    if (evidence.forced)
        return readAsNamed(evidence);
    if (const std::string_view kind = foreignFileKind(evidence); !kind.empty())
        throw InputError(fmt::format("is {}, not a trace in a known format", kind));
    if (std::optional<Detection> best = bestWithinLimit(evidence))
        return std::move(*best);
    if (sample.isText() && sample.lines().empty())
        throw InputError("has no accesses: it holds only empty lines and comments");
    throw unsettled(evidence);
}

} // namespace cachescope
