#include "engine/session/results/scene.h"

#include "engine/core/humanize.h"
#include "engine/core/text.h"
#include "engine/session/results/reporting_rules.h"

#include <fmt/format.h>

namespace cachescope {

Subject::Subject(std::shared_ptr<const Results> results, View view)
    : m_results(std::move(results))
    , m_view(std::move(view))
    , m_resolved(ResolvedView::of(*m_results, m_view))
    , m_name(info().name)
{
}

const WorkingSetSeries* Subject::liveData() const
{
    ResolvedView whole = m_resolved;
    whole.findings = m_results->whole ? &*m_results->whole : nullptr;
    return whole.unlimitedMemory() ? &whole.unlimitedMemory()->live[m_resolved.unit] : nullptr;
}

std::string Subject::sideName() const
{
    return m_side == Side::Alone ? "" : (m_side == Side::Before ? "before" : "after");
}

std::string Subject::mention(std::string_view lead, std::string_view tail) const
{
    return m_side == Side::Alone ? "" : fmt::format("{}{}{}", lead, m_name, tail);
}

Scene::Scene(const View& shown, const std::vector<std::shared_ptr<const Results>>& traces)
    : m_subjects{Subject(traces.front(), shown)}
{
    for (const auto& results : std::span(traces).subspan(1)) {
        if (!results || !whyIncomparable(info(), results->info).empty())
            continue;
        Subject later(results, viewForComparison(shown, first().results(), *results));
        // A trace that is still loading cannot count bytes yet.
        if (later.resolved().unit == resolved().unit && later.resolved().metric == resolved().metric)
            m_subjects.push_back(std::move(later));
    }
    for (std::size_t i = 0; i < m_subjects.size() && isComparison(); ++i) {
        Subject& subject = m_subjects[i];
        subject.m_side = i == 0 ? Subject::Side::Before : Subject::Side::After;
        const auto isNamesake = [&](const Subject& other) { return other.info().name == subject.info().name; };
        if (std::count_if(m_subjects.begin(), m_subjects.end(), isNamesake) > 1)
            subject.m_name += fmt::format(" ({})", i + 1);
    }
}

bool Scene::covers(const Topic& topic) const
{
    return std::all_of(m_subjects.begin(), topic.isCompared ? m_subjects.end() : m_subjects.begin() + 1,
                       [&](const Subject& subject) {
                           if (topic.needsAccesses && subject.info().counts.census != Census::Exact)
                               return false;
                           if (topic.isKnownOf)
                               return topic.isKnownOf(subject);
                           Asker reader(subject.results().answers);
                           for (const Topic::Step& step : topic.steps) {
                               // The findings are gathered from answers that the results do not hold.
                               if (step.ask != askForFindings)
                                   step.ask(reader, subject.view(), subject.resolved());
                               else if (!subject.findings())
                                   return false;
                           }
                           return reader.gotAllAnswers();
                       });
}

const Failure* Scene::failureOf(const Topic& topic) const
{
    for (const Subject& subject : m_subjects) {
        const Results& results = subject.results();
        if (const auto failed = results.failedTopics.find(&topic); failed != results.failedTopics.end())
            return &failed->second;
        if (results.failure)
            return &*results.failure;
    }
    return nullptr;
}

bool Scene::isBusy() const
{
    return std::ranges::any_of(m_subjects, [](const Subject& subject) { return subject.results().isBusy(); });
}

std::string Scene::title() const
{
    std::vector<std::string> names;
    names.reserve(m_subjects.size());
    for (const Subject& subject : m_subjects)
        names.push_back(subject.name());
    return joined(names, " → ");
}

std::string Scene::description() const
{
    std::vector<std::string> headlines;
    headlines.reserve(m_subjects.size());
    for (const Subject& subject : m_subjects)
        headlines.push_back(headline(subject.info()));
    return joined(headlines, " → ") + " · " + info().reading;
}

std::string Scene::headline(const TraceInfo& info)
{
    if (info.counts.census != Census::Exact) {
        const std::uint64_t records = info.counts.countedRecords();
        return fmt::format("{} {}references",
                           records < 1'000'000 ? groupedDigits(records) : shortCount(static_cast<double>(records)),
                           info.options.ops == Ops::ReadWrite ? "data " : "");
    }
    const std::uint64_t accesses = info.counts.countedAccesses();
    const char* about = info.sampling().isActive() ? "≈" : "";
    const PlaybackKind& playback = info.playbackKind();
    const std::string noun(playback.accesses);
    std::string text = fmt::format("{}{}{} · {}{}", playback.title, playback.title.empty() ? "" : " · ",
                                   accesses < 1'000'000 ? counted(accesses, playback.access, noun)
                                                        : shortCount(static_cast<double>(accesses)) + ' ' + noun,
                                   about, counted(info.counts.distinct, info.itemName()));
    // Commands give the sizes of their keys only once the trace is read.
    if (info.blockSize || (info.isSized && info.counts.footprint != Bytes())) {
        const double bytes =
            info.blockSize ? static_cast<double>(info.counts.distinct) * static_cast<double>(info.blockSize->count())
                           : static_cast<double>(info.counts.footprint.count());
        text += fmt::format(" ({}{})", about, shortBytes(bytes));
    }
    return text;
}

std::vector<std::string> Scene::caveats(const Results& results)
{
    std::vector<std::string> found;
    if (results.stage == Results::Stage::Loading)
        found.emplace_back("still loading");
    if (results.info.isPartial)
        found.emplace_back("partial");
    if (results.info.sampling().isActive())
        found.push_back(fmt::format("sampled at {}%", significant(results.info.options.sampleRate * 100, 4)));
    return found;
}

std::vector<std::string> Scene::filters(const ReadOptions& options)
{
    std::vector<std::string> parts;
    if (options.ops != Ops::All)
        parts.push_back(fmt::format(
            "{}only {}",
            options.keepsFetchesForHardware.value_or(false) && !overlap(options.ops, Ops::Fetch) ? "curves of " : "",
            joined(splitAt(cachescope::describe(options.ops), ','), " and ")));
    if (options.playback.value_or(Playback()).kind().playsCommands && options.keyOverhead.count() > 0)
        parts.push_back(fmt::format("{} of overhead a key", shortBytes(options.keyOverhead)));
    if (options.playback.value_or(Playback()).kind().playsCommands && options.sizesAsServer)
        parts.emplace_back("sizes estimated by the allocator's classes");
    if (options.skip.count() > 0)
        parts.push_back(fmt::format("first {} skipped", counted(options.skip.count(), "record")));
    if (options.limit)
        parts.push_back(fmt::format("at most {}", counted(options.limit->count(), "record")));
    if (options.warmup.count() > 0)
        parts.push_back(fmt::format("warm-up of {}", counted(options.warmup.count(), "record")));
    return parts;
}

bool Scene::hasOnePlayback() const
{
    return m_subjects.back().resolved().playback.canonical() == resolved().playback.canonical();
}

std::vector<std::string> Scene::filters() const
{
    const bool hasOneSet = filters(m_subjects.back().info().options) == filters(info().options);
    std::vector<std::string> parts = hasOneSet ? filters(info().options) : std::vector<std::string>();
    for (const Subject& subject : subjects()) {
        std::vector<std::string> own = hasOneSet ? std::vector<std::string>() : filters(subject.info().options);
        if (const auto* rules = subject.resolved().playback.rules<ReportingRules>(); rules && !hasOnePlayback())
            std::ranges::move(rules->describe(), std::back_inserter(own));
        for (const std::string& part : own)
            parts.push_back(fmt::format("{}: {}", subject.name(), part));
    }
    return parts;
}

std::string Scene::settings() const
{
    std::vector<std::string> parts{
        fmt::format("Capacity A {}, B {}", describe(resolved().capacities[0]), describe(resolved().capacities[1]))};
    if (info().isSized)
        parts.emplace_back(resolved().metric == Metric::Bytes ? "rates count bytes" : "rates count requests");
    if (const auto* rules = resolved().playback.rules<ReportingRules>(); rules && hasOnePlayback())
        std::ranges::move(rules->describe(), std::back_inserter(parts));
    return withCommonSettings(std::move(parts));
}

std::string Scene::withCommonSettings(std::vector<std::string> parts) const
{
    for (std::string& filter : filters())
        parts.push_back(std::move(filter));
    if (const Scope& selection = view().selection)
        parts.push_back(fmt::format("records {} to {}, {} start", groupedDigits(selection->records.first),
                                    groupedDigits(selection->records.last), selection->startsWarm ? "warm" : "cold"));
    for (const Subject& subject : subjects()) {
        for (const std::string& caveat : caveats(subject.results()))
            parts.push_back(subject.mention("", " ") + caveat);
    }
    return joined(parts, " · ");
}

} // namespace cachescope
