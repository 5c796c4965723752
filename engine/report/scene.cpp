#include "engine/report/scene.h"

#include "engine/core/humanize.h"
#include "engine/core/text.h"

#include <fmt/core.h>

namespace cachescope {

Scene::Scene(View shown, std::shared_ptr<const Results> results, std::shared_ptr<const Results> compared)
    : view(std::move(shown))
    , first(std::move(results), view)
{
    if (!compared || !whyIncomparable(info(), compared->info).empty())
        return;
    second.emplace(std::move(compared), viewForComparison(view, first.results()));
    // One that is still loading cannot count bytes yet.
    if (second->focus().unit != focus().unit || second->focus().metric != focus().metric)
        second.reset();
}

std::vector<const Subject*> Scene::subjects() const
{
    return second ? std::vector{&first, &*second} : std::vector{&first};
}

std::string Scene::nameOf(const Subject& subject) const
{
    if (!second || second->info().name != first.info().name)
        return subject.info().name;
    return fmt::format("{} ({})", subject.info().name, &subject == &first ? 1 : 2);
}

std::string Scene::title() const
{
    return second ? nameOf(first) + " → " + nameOf(*second) : nameOf(first);
}

std::string Scene::description() const
{
    return headline(info()) + (second ? " → " + headline(second->info()) : "") + " · " + info().reading;
}

std::string Scene::headline(const TraceInfo& info)
{
    const std::uint64_t accesses = info.counts.countedAccesses();
    const char* about = info.sampling().isActive() ? "≈" : "";
    std::string text = fmt::format("{} · {}{}",
                                   accesses < 1'000'000 ? counted(accesses, "access", "accesses")
                                                        : shortCount(static_cast<double>(accesses)) + " accesses",
                                   about, counted(info.counts.distinct, info.itemName()));
    if (info.blockSize || info.isSized) {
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
        parts.push_back(fmt::format("only {}", joined(splitAt(describe(options.ops), ','), " and ")));
    if (options.skip.count() > 0)
        parts.push_back(fmt::format("first {} skipped", counted(options.skip.count(), "record")));
    if (options.limit)
        parts.push_back(fmt::format("at most {}", counted(options.limit->count(), "record")));
    if (options.warmup.count() > 0)
        parts.push_back(fmt::format("warm-up of {}", counted(options.warmup.count(), "record")));
    return parts;
}

std::vector<std::string> Scene::filters() const
{
    if (!second || filters(second->info().options) == filters(info().options))
        return filters(info().options);
    std::vector<std::string> parts;
    for (const Subject* subject : subjects()) {
        for (const std::string& filter : filters(subject->info().options))
            parts.push_back(fmt::format("{}: {}", nameOf(*subject), filter));
    }
    return parts;
}

std::string Scene::settings() const
{
    std::vector<std::string> parts{fmt::format("Capacity A {}, B {}", describe(focus().capacities[0], info()),
                                               describe(focus().capacities[1], info()))};
    if (info().isSized)
        parts.emplace_back(focus().metric == Metric::Bytes ? "rates count bytes" : "rates count requests");
    for (std::string& filter : filters())
        parts.push_back(std::move(filter));
    if (view.selection)
        parts.push_back(fmt::format("records {} to {}, {} start", groupedDigits(view.selection->records.first),
                                    groupedDigits(view.selection->records.last),
                                    view.selection->startsWarm ? "warm" : "cold"));
    for (const Subject* subject : subjects()) {
        for (const std::string& caveat : caveats(subject->results()))
            parts.push_back(second ? fmt::format("{} {}", nameOf(*subject), caveat) : caveat);
    }
    return joined(parts, " · ");
}

} // namespace cachescope
