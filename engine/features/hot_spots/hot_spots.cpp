#include "engine/features/hot_spots/hot_spots.h"

#include "engine/curves/simulation.h"

#include <queue>

namespace cachescope {
namespace {

/// Each key's counted accesses and LRU misses.
class KeyCounts
{
public:
    KeyCounts(const Excerpt& excerpt, const Policy& policy, Capacity capacity, const std::stop_token& stop);

    /// Ties go to the other count, then to the key that the trace used first.
    std::vector<HotKey> top(std::size_t count, HotOrder order) const;
    /// The top keys of both orders, most misses first.
    std::vector<HotKey> topOfBoth(std::size_t count) const;
    std::uint64_t allMisses() const;
    KeyGroup groups(const std::stop_token& stop) const
    {
        return groupKeys(m_trace->names(), {m_counts.data(), m_counts.size()}, stop);
    }

private:
    std::shared_ptr<const Trace> m_trace;
    Column<KeyUses> m_counts;
};

KeyCounts::KeyCounts(const Excerpt& excerpt, const Policy& policy, Capacity capacity, const std::stop_token& stop)
    : m_trace(excerpt.trace)
    , m_counts(m_trace->keyCount())
{
    Simulation(excerpt, policy, capacity, stop)
        .runTo(excerpt.range.end, [&](std::span<const KeyId> ids, std::span<const std::uint8_t> missed) {
            for (std::size_t i = 0; i < ids.size(); ++i) {
                ++m_counts[ids[i]].accesses;
                m_counts[ids[i]].misses += missed[i];
            }
        });
}

std::vector<HotKey> KeyCounts::top(std::size_t count, HotOrder order) const
{
    const auto rankOf = [&](KeyId id) {
        const auto [accesses, misses] = m_counts[id];
        return order == HotOrder::ByMisses ? std::tuple(misses, accesses, ~id) : std::tuple(accesses, misses, ~id);
    };
    const auto isHotter = [&](KeyId a, KeyId b) { return rankOf(a) > rankOf(b); };
    std::priority_queue<KeyId, std::vector<KeyId>, decltype(isHotter)> coldestOnTop(isHotter);
    for (KeyId id = 0; id < m_counts.size() && count > 0; ++id) {
        if (m_counts[id].accesses == 0 || (coldestOnTop.size() == count && !isHotter(id, coldestOnTop.top())))
            continue;
        coldestOnTop.push(id);
        if (coldestOnTop.size() > count)
            coldestOnTop.pop();
    }
    std::vector<HotKey> keys(coldestOnTop.size());
    for (auto key = keys.rbegin(); key != keys.rend(); ++key, coldestOnTop.pop()) {
        const KeyId id = coldestOnTop.top();
        *key = {id, m_trace->names()[id], m_counts[id].accesses, m_counts[id].misses};
    }
    return keys;
}

std::uint64_t KeyCounts::allMisses() const
{
    std::uint64_t total = 0;
    for (const KeyUses& counts : m_counts)
        total += counts.misses;
    return total;
}

std::vector<HotKey> KeyCounts::topOfBoth(std::size_t count) const
{
    std::vector<HotKey> keys = top(count, HotOrder::ByMisses);
    for (HotKey& key : top(count, HotOrder::ByAccesses)) {
        if (std::none_of(keys.begin(), keys.end(), [&](const HotKey& other) { return other.id == key.id; }))
            keys.push_back(std::move(key));
    }
    std::stable_sort(keys.begin(), keys.end(), [](const HotKey& a, const HotKey& b) { return a.misses > b.misses; });
    return keys;
}

void addRows(TableWriter& writer, const KeyGroup& whole, std::uint64_t level, bool isExact)
{
    for (const KeyGroup& group : whole.parts) {
        writer.addRow({level, group.name, group.keys, group.accesses, group.misses, isExact});
        addRows(writer, group, level + 1, isExact);
    }
}

void askForHotSpots(Asker& asker, const View& view, const ResolvedView& resolved)
{
    asker.want(hotSpotsFor(view, resolved));
}

} // namespace

HotSpotsOf hotSpotsFor(const View& view, const ResolvedView& resolved)
{
    return {.scope = view.selection, .capacity = resolved.capacities[0], .policy = resolved.asSimulated(lruPolicy())};
}

const Topic hotSpotsTopic{.steps = {{.ask = askForHotSpots, .waitsForSlider = true}}};

Work<HotSpots> HotSpotsOf::prepare(Asker& asker) const
{
    return overExcerpt(asker, scope, [*this](const Excerpt& excerpt, const std::stop_token& stop) {
        const KeyCounts counts(excerpt, policy, capacity, stop);
        return HotSpots{capacity, order ? counts.top(count, *order) : counts.topOfBoth(count), counts.allMisses(),
                        order ? KeyGroup() : counts.groups(stop)};
    });
}

std::shared_ptr<const HotSpots> hotSpotsIn(const Subject& subject)
{
    for (const auto& [question, spots] : subject.results().answers.all<HotSpotsOf>()) {
        if (question.scope == subject.view().selection
            && question.policy == subject.resolved().asSimulated(lruPolicy()))
            return spots;
    }
    return nullptr;
}

std::string hotGroupsCsv(const Scene& scene)
{
    return csv::table({"level", "group", "keys", "accesses", "misses", "exact"}, [&](TableWriter& writer) {
        if (const auto spots = hotSpotsIn(scene.first()))
            addRows(writer, spots->groups, 1, scene.first().isExact());
    });
}

std::string hotSpotsCsv(const Scene& scene)
{
    return csv::table({"key", "accesses", "misses", "exact"}, [&](TableWriter& writer) {
        if (const auto spots = hotSpotsIn(scene.first())) {
            for (const HotKey& key : spots->keys)
                writer.addRow({key.name, key.accesses, key.misses, scene.first().isExact()});
        }
    });
}

} // namespace cachescope
