#include "tests/support/naive_families.h"

#include <array>

namespace cachescope::naive {
namespace {

/// With `hasAging` it is LFUDA, which adds the last victim's priority to a key's count.
struct Lfu : SingleList<Lfu>
{
    bool hasAging;
    std::map<Key, std::uint64_t> priority = {};
    std::uint64_t age = 0;

    void noteUse(const Entry& entry) { priority[entry.key] = (hasAging ? age : 0) + entry.count; }

    std::size_t victim(std::size_t)
    {
        const std::size_t place =
            lowest([&](const Entry& entry) { return std::pair(priority.at(entry.key), entry.lastUse); });
        age = priority.at(entries[place].key);
        return place;
    }
};

/// In the paper's order: queue the newcomer, then find the victims. If the newcomer is among them, it alone leaves.
struct Gdsf
{
    const Keys& keys;
    Setup setup;
    Queue byRecency = {};
    std::map<Key, double> count = {}, priority = {};
    double clock = 0;

    bool has(Key key) const { return byRecency.has(key); }
    void remove(Key key) { byRecency.drop(key); }

    bool operator()(std::size_t now)
    {
        const Key x = keys[now];
        const bool hit = byRecency.has(x);
        count[x] = hit ? count[x] + 1 : 1;
        priority[x] = clock + count[x] / static_cast<double>(std::max<std::uint64_t>(1, setup.size(x)));
        byRecency.renew(x);
        if (byRecency.weigh(setup) <= setup.capacity)
            return hit;
        Queue kept = byRecency;
        std::stable_sort(kept.begin(), kept.end(), [&](Key a, Key b) { return priority[a] < priority[b]; });
        Queue victims;
        while (kept.weigh(setup) > setup.capacity)
            victims.push_back(kept.pop());
        if (victims.has(x))
            victims.assign(1, x);
        else
            clock = priority[victims.back()];
        for (const Key victim : victims)
            byRecency.drop(victim);
        return false;
    }
};

/// TinyLFU's sketch, with its counters in a map. Which four counters a key gets is arbitrary, but must be as in the
/// engine for the misses to agree.
struct Sketch
{
    std::size_t c;
    std::map<std::array<std::uint64_t, 4>, unsigned> counters = {};
    std::size_t uses = 0;

    std::vector<unsigned*> countersOf(std::uint64_t key)
    {
        const std::uint64_t hash = mixBits(key);
        std::uint64_t lines = 1;
        while (lines * 8 < c)
            lines *= 2;
        std::vector<unsigned*> found;
        for (std::uint64_t row = 0; row < 4; ++row)
            found.push_back(&counters[{(hash >> 20U) % lines, row, (hash >> (16 + row)) % 2, (hash >> 4 * row) % 16}]);
        return found;
    }

    unsigned estimate(std::uint64_t key)
    {
        unsigned lowest = 15;
        for (const unsigned* counter : countersOf(key))
            lowest = std::min(lowest, *counter);
        return lowest;
    }

    void add(std::uint64_t key)
    {
        for (unsigned* counter : countersOf(key))
            *counter = std::min(*counter + 1, 15U);
        if (++uses < 10 * c)
            return;
        for (auto& entry : counters)
            entry.second /= 2;
        uses /= 2;
    }
};

struct WindowTinyLfu
{
    const Keys& keys;
    Setup setup;
    std::uint64_t c = setup.capacity;
    std::uint64_t windowRoom = std::max<std::uint64_t>(1, shareOf(c, setup.parameters[0]));
    std::uint64_t guardedRoom = shareOf(c - windowRoom, setup.parameters[1]);
    Sketch sketch{setup.isInBytes ? 1 : c};
    Queue window = {}, probation = {}, guarded = {}, seen = {};
    std::vector<bool> sample = {};
    double step = -0.0625 * static_cast<double>(c), lastRate = 0;

    bool has(Key key) const { return window.has(key) || probation.has(key) || guarded.has(key); }
    void remove(Key key) { (window.has(key) ? window : (probation.has(key) ? probation : guarded)).drop(key); }
    std::uint64_t ordinal(Key key) const { return std::find(seen.begin(), seen.end(), key) - seen.begin() + 1; }

    void evictFor(Queue candidates)
    {
        for (bool triedWindow = false; window.weigh(setup) + probation.weigh(setup) + guarded.weigh(setup) > c;) {
            if (candidates.empty() && !std::exchange(triedWindow, true))
                candidates = window;
            const Key victim = (!probation.empty() ? probation : (guarded.empty() ? window : guarded)).front();
            if (!candidates.empty() && candidates.front() == victim)
                candidates.clear();
            const Key candidate = candidates.empty() ? victim : candidates.pop();
            remove(sketch.estimate(ordinal(candidate)) > sketch.estimate(ordinal(victim)) ? victim : candidate);
        }
    }

    void climb()
    {
        const double rate =
            static_cast<double>(std::count(sample.begin(), sample.end(), true)) / static_cast<double>(sample.size());
        const double amount = rate >= lastRate ? step : -step;
        step = std::abs(rate - lastRate) >= 0.05 ? static_cast<double>(c) * (amount > 0 ? 0.0625 : -0.0625)
                                                 : amount * 0.98;
        lastRate = rate;
        sample.clear();
        const std::uint64_t by =
            std::min(static_cast<std::uint64_t>(std::abs(amount)), amount > 0 ? guardedRoom : windowRoom - 1);
        (amount > 0 ? windowRoom : guardedRoom) += by;
        (amount > 0 ? guardedRoom : windowRoom) -= by;
        while (guarded.weigh(setup) > guardedRoom)
            probation.push_back(guarded.pop());
        while (window.weigh(setup) > windowRoom)
            probation.push_back(window.pop());
        while (amount > 0 && by > 0 && !probation.empty()
               && window.weigh(setup) + setup.weight(probation.front()) <= windowRoom)
            window.push_back(probation.pop());
    }

    bool operator()(std::size_t now)
    {
        const Key x = keys[now];
        if (!seen.has(x)) {
            seen.push_back(x);
            if (setup.isInBytes && seen.size() > sketch.c && seen.size() * c > sketch.c * seen.weigh(setup))
                sketch = {2 * sketch.c};
        }
        sketch.add(ordinal(x));
        const bool hit = has(x);
        if (probation.drop(x) || guarded.drop(x)) {
            guarded.push_back(x);
            while (guarded.weigh(setup) > guardedRoom)
                probation.push_back(guarded.pop());
        } else if (setup.weight(x) <= c) {
            Queue candidates;
            (hit || setup.weight(x) <= windowRoom ? window : candidates).renew(x);
            while (window.weigh(setup) > windowRoom)
                candidates.push_back(window.pop());
            probation.insert(probation.end(), candidates.begin(), candidates.end());
            evictFor(candidates);
        }
        sample.push_back(hit);
        if (setup.parameters[2] == 1 && sample.size() >= 10 * sketch.c)
            climb();
        return hit;
    }
};

struct LruK : Evicting<LruK>
{
    std::map<Key, std::vector<std::size_t>> uses = {};
    Queue ghosts = {};
    std::size_t clock = 0;

    void drop(Key) { }
    void hit(Key x) { uses[x].push_back(++clock); }
    void insert(Key x) { hit(x); }
    void prepare(Key x)
    {
        if (!ghosts.drop(x))
            uses[x].clear();
    }
    Key evict()
    {
        const auto k = static_cast<std::size_t>(setup.parameters[0]);
        const Key victim =
            lowestOf(held, [&](Key key) { return uses[key].size() < k ? 0 : uses[key][uses[key].size() - k]; });
        ghosts.push_back(victim);
        trim(ghosts, setup.parameters[1]);
        return victim;
    }
};

struct Mq : Evicting<Mq>
{
    std::vector<Queue> queues = std::vector<Queue>(static_cast<std::size_t>(setup.parameters[0]));
    Queue out = {};
    std::map<Key, std::uint64_t> count = {}, expiry = {};
    std::uint64_t time = 0;

    void drop(Key x)
    {
        for (Queue& queue : queues)
            queue.drop(x);
    }
    void enqueue(std::size_t level, Key x)
    {
        queues[level].push_back(x);
        expiry[x] = time + shareOf(c, setup.parameters[1]);
    }
    void hit(Key x)
    {
        drop(x);
        enqueue(std::min(static_cast<std::size_t>(std::log2(++count[x])), queues.size() - 1), x);
        time += setup.weight(x);
        for (std::size_t level = 1; level < queues.size(); ++level) {
            if (!queues[level].empty() && expiry[queues[level].front()] < time)
                enqueue(level - 1, queues[level].pop());
        }
    }
    void insert(Key x) { hit(x); }
    void prepare(Key x) { count[x] = out.drop(x) ? count[x] : 0; }
    Key evict()
    {
        const Key victim =
            std::find_if(queues.begin(), queues.end(), [](const Queue& one) { return !one.empty(); })->pop();
        out.push_back(victim);
        trim(out, setup.parameters[2]);
        return victim;
    }
};

struct Hyperbolic : Sampling<Hyperbolic>
{
    std::map<Key, float> uses = {};

    void hit(Key x)
    {
        ++uses[x];
        ++clock;
    }
    void insert(Key x)
    {
        places.push_back(x);
        since[x] = clock++;
        uses[x] = 1;
    }
    Key evict()
    {
        const Key victim = lowestOf(draw(), [&](Key key) {
            return std::pair(-static_cast<float>(clock - since[key]) * weightOf(key) / uses[key], ~placeOf(key));
        });
        drop(victim);
        return victim;
    }
};

} // namespace

Rules frequencyRulesOf(const Setup& setup, const Keys& keys)
{
    const std::string& name = setup.policy;
    if (name == "lfu")
        return rulesFrom(Lfu{{keys, setup}, false});
    if (name == "lfuda")
        return rulesFrom(Lfu{{keys, setup}, true});
    if (name == "gdsf")
        return rulesFrom(Gdsf{keys, setup});
    if (name == "wtinylfu")
        return rulesFrom(WindowTinyLfu{keys, setup});
    if (name == "lru-k")
        return rulesFrom(LruK{{keys, setup}});
    if (name == "mq")
        return rulesFrom(Mq{{keys, setup}});
    if (name == "hyperbolic")
        return rulesFrom(Hyperbolic{{{keys, setup}}});
    return {};
}

} // namespace cachescope::naive
