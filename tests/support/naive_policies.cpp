#include "tests/support/naive_policies.h"

#include "engine/core/hashing.h"

#include <map>
#include <set>

namespace cachescope::naive {
namespace {

/// The policies that keep one collection and differ only in the victim.
struct Simple
{
    struct Entry
    {
        Key key;
        std::size_t lastUse;
        std::uint64_t count = 1;
        double priority = 0;
        bool referenced = false;
    };

    std::string_view policy;
    const Keys& keys;
    const Cache& cache;
    std::vector<Entry> entries = {};
    double age = 0;
    std::size_t hand = 0;
    SeededRandom random{1};

    std::size_t placeOf(Key key) const
    {
        return static_cast<std::size_t>(
            std::find_if(entries.begin(), entries.end(), [&](const Entry& one) { return one.key == key; })
            - entries.begin());
    }

    bool has(Key key) const { return placeOf(key) < entries.size(); }

    void remove(Key key)
    {
        if (policy == "random")
            std::swap(entries[placeOf(key)], entries.back());
        const std::size_t place = placeOf(key);
        entries.erase(entries.begin() + static_cast<long>(place));
        hand -= place < hand ? 1 : 0;
        hand = hand == entries.size() ? 0 : hand;
    }

    std::size_t nextUse(Key key, std::size_t now) const
    {
        return static_cast<std::size_t>(std::find(keys.begin() + static_cast<long>(now) + 1, keys.end(), key)
                                        - keys.begin());
    }

    void prioritize(Entry& entry) const
    {
        entry.priority = (policy == "lfu" ? 0 : age) + static_cast<double>(entry.count);
    }

    std::size_t victim(std::size_t now)
    {
        if (policy == "random") {
            std::swap(entries[random.below(entries.size())], entries.back());
            return entries.size() - 1;
        }
        if (policy == "clock") {
            while (std::exchange(entries.front().referenced, false))
                std::rotate(entries.begin(), entries.begin() + 1, entries.end());
        }
        if (policy == "sieve") {
            while (std::exchange(entries[hand].referenced, false))
                hand = (hand + 1) % entries.size();
            return hand + 1 == entries.size() ? std::exchange(hand, 0) : hand;
        }
        if (policy == "fifo" || policy == "clock")
            return 0;
        const auto rank = [&](const Entry& entry) -> std::pair<double, std::size_t> {
            if (policy.starts_with("belady"))
                return {-static_cast<double>(nextUse(entry.key, now)), 0};
            if (policy == "lru" || policy == "mru")
                return {static_cast<double>(entry.lastUse) * (policy == "lru" ? 1 : -1), 0};
            return {entry.priority, entry.lastUse};
        };
        const auto lowest =
            std::min_element(entries.begin(), entries.end(), [&](auto& a, auto& b) { return rank(a) < rank(b); });
        return static_cast<std::size_t>(lowest - entries.begin());
    }

    bool operator()(std::size_t now)
    {
        const Key key = keys[now];
        std::uint64_t used = 0;
        for (Entry& entry : entries) {
            used += cache.weight(entry.key);
            if (entry.key == key) {
                entry = {key, now, entry.count + 1, 0, true};
                prioritize(entry);
                return true;
            }
        }
        if (cache.weight(key) > cache.capacity)
            return false;
        while (used + cache.weight(key) > cache.capacity) {
            const auto out = entries.begin() + static_cast<long>(victim(now));
            if (policy == "belady-bypass" && nextUse(key, now) > nextUse(out->key, now))
                return false;
            used -= cache.weight(out->key);
            age = out->priority;
            entries.erase(out);
        }
        entries.push_back({key, now});
        prioritize(entries.back());
        return false;
    }
};

/// In the paper's order: queue the newcomer, find the victims, and undo it all if it is one of them.
struct Gdsf
{
    const Keys& keys;
    const Cache& cache;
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
        priority[x] = clock + count[x] / static_cast<double>(std::max<std::uint64_t>(1, cache.size(x)));
        byRecency.renew(x);
        if (byRecency.weigh(cache) <= cache.capacity)
            return hit;
        Queue kept = byRecency;
        std::stable_sort(kept.begin(), kept.end(), [&](Key a, Key b) { return priority[a] < priority[b]; });
        Queue victims;
        while (kept.weigh(cache) > cache.capacity)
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

/// Figure 4 of the paper.
struct Arc
{
    const Keys& keys;
    std::size_t c;
    Queue t1 = {}, t2 = {}, b1 = {}, b2 = {};
    double p = 0;

    bool has(Key key) const { return t1.has(key) || t2.has(key); }
    void remove(Key key) { (t1.has(key) ? t1 : t2).drop(key); }

    static double sizeOf(const Queue& queue) { return static_cast<double>(queue.size()); }

    void replace(Key x)
    {
        if (t1.size() + t2.size() < c)
            return;
        if (!t1.empty() && (sizeOf(t1) > p || (b2.has(x) && sizeOf(t1) == p)))
            b1.push_back(t1.pop());
        else
            b2.push_back(t2.pop());
    }

    bool operator()(std::size_t now)
    {
        const Key x = keys[now];
        const bool hit = t1.drop(x) || t2.drop(x);
        if (b1.has(x) || b2.has(x)) {
            p = b1.has(x) ? std::min(static_cast<double>(c), p + std::max(1.0, sizeOf(b2) / sizeOf(b1)))
                          : std::max(0.0, p - std::max(1.0, sizeOf(b1) / sizeOf(b2)));
            replace(x);
            b1.drop(x);
            b2.drop(x);
        } else if (!hit) {
            const std::size_t all = t1.size() + t2.size() + b1.size() + b2.size();
            if (t1.size() + b1.size() == c && t1.size() < c) {
                b1.pop();
                replace(x);
            } else if (t1.size() == c) {
                t1.pop();
            } else if (all >= c) {
                if (all == 2 * c)
                    b2.pop();
                replace(x);
            }
            t1.push_back(x);
            return false;
        }
        t2.push_back(x);
        return hit;
    }
};

struct TwoQueue
{
    const Keys& keys;
    std::size_t c;
    std::size_t inRoom, outRoom;
    Queue in = {}, out = {}, main = {};

    bool has(Key key) const { return in.has(key) || main.has(key); }
    void remove(Key key) { (in.has(key) ? in : main).drop(key); }

    bool operator()(std::size_t now)
    {
        const Key x = keys[now];
        if (main.has(x))
            main.renew(x);
        if (main.has(x) || in.has(x))
            return true;
        const bool returned = out.drop(x);
        if (in.size() + main.size() == c && in.size() > inRoom)
            out.push_back(in.pop());
        else if (in.size() + main.size() == c)
            main.pop();
        if (out.size() > outRoom)
            out.pop();
        (returned ? main : in).push_back(x);
        return false;
    }
};

/// With the paper's stack and its pruning, which the engine does without.
struct Lirs
{
    const Keys& keys;
    std::size_t c;
    double hirShare;
    Queue stack = {}, residentHir = {};
    std::set<Key> lir = {};

    bool has(Key key) const { return lir.contains(key) || residentHir.has(key); }

    void remove(Key key)
    {
        lir.erase(key);
        residentHir.drop(key);
        stack.drop(key);
        while (!stack.empty() && !lir.contains(stack.front()))
            stack.pop();
    }

    bool operator()(std::size_t now)
    {
        const Key x = keys[now];
        if (now > 0 && keys[now - 1] == x && has(x))
            return true;
        const std::size_t lirRoom = c - std::max<std::size_t>(1, shareOf(c, hirShare));
        const bool hit = lir.contains(x) || residentHir.drop(x);
        if (!hit && lir.size() + residentHir.size() == c)
            residentHir.pop();
        if (lir.size() < lirRoom || stack.has(x))
            lir.insert(x);
        else
            residentHir.push_back(x);
        stack.renew(x);
        if (lir.size() > lirRoom) {
            lir.erase(stack.front());
            residentHir.push_back(stack.pop());
        }
        while (!stack.empty() && !lir.contains(stack.front()))
            stack.pop();
        return hit;
    }
};

struct S3Fifo
{
    const Keys& keys;
    const Cache& cache;
    double smallShare, ghostShare, promotion;
    Queue small = {}, main = {}, ghost = {};
    std::map<Key, int> hits = {};

    bool has(Key key) const { return small.has(key) || main.has(key); }
    void remove(Key key) { (small.has(key) ? small : main).drop(key); }

    bool operator()(std::size_t now)
    {
        const Key x = keys[now];
        if (small.has(x) || main.has(x)) {
            hits[x] = std::min(hits[x] + 1, 3);
            return true;
        }
        const std::uint64_t smallRoom = shareOf(cache.capacity, smallShare);
        if (cache.weight(x) > 1 && cache.weight(x) > smallRoom)
            return false;
        const bool returned = ghost.drop(x);
        while (small.weigh(cache) + main.weigh(cache) + cache.weight(x) > cache.capacity) {
            if (small.empty() || main.weigh(cache) + smallRoom > cache.capacity) {
                while (hits[main.front()]-- > 0)
                    main.push_back(main.pop());
                main.pop();
                continue;
            }
            while (!small.empty() && std::exchange(hits[small.front()], 0) >= promotion)
                main.push_back(small.pop());
            if (!small.empty())
                ghost.push_back(small.pop());
            while (ghost.weigh(cache) > shareOf(cache.capacity, ghostShare))
                ghost.pop();
        }
        hits[x] = 0;
        (returned ? main : small).push_back(x);
        return false;
    }
};

/// Counters in a map. Which four a key gets is arbitrary, and has to be the engine's choice for the misses to agree.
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
    const Cache& cache;
    std::vector<double> parameters;
    std::uint64_t c = cache.capacity;
    std::uint64_t windowRoom = std::max<std::uint64_t>(1, shareOf(c, parameters[0]));
    std::uint64_t guardedRoom = shareOf(c - windowRoom, parameters[1]);
    Sketch sketch{cache.isInBytes() ? 1 : c};
    Queue window = {}, probation = {}, guarded = {}, seen = {};
    std::vector<bool> sample = {};
    double step = -0.0625 * static_cast<double>(c), lastRate = 0;

    bool has(Key key) const { return window.has(key) || probation.has(key) || guarded.has(key); }
    void remove(Key key) { (window.has(key) ? window : (probation.has(key) ? probation : guarded)).drop(key); }
    std::uint64_t ordinal(Key key) const { return std::find(seen.begin(), seen.end(), key) - seen.begin() + 1; }

    void evictFor(Queue candidates)
    {
        for (bool triedWindow = false; window.weigh(cache) + probation.weigh(cache) + guarded.weigh(cache) > c;) {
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
        while (guarded.weigh(cache) > guardedRoom)
            probation.push_back(guarded.pop());
        while (window.weigh(cache) > windowRoom)
            probation.push_back(window.pop());
        while (amount > 0 && by > 0 && !probation.empty()
               && window.weigh(cache) + cache.weight(probation.front()) <= windowRoom)
            window.push_back(probation.pop());
    }

    bool operator()(std::size_t now)
    {
        const Key x = keys[now];
        if (!seen.has(x)) {
            seen.push_back(x);
            if (cache.isInBytes() && seen.size() > sketch.c && seen.size() * c > sketch.c * seen.weigh(cache))
                sketch = {2 * sketch.c};
        }
        sketch.add(ordinal(x));
        const bool hit = has(x);
        if (probation.drop(x) || guarded.drop(x)) {
            guarded.push_back(x);
            while (guarded.weigh(cache) > guardedRoom)
                probation.push_back(guarded.pop());
        } else if (cache.weight(x) <= c) {
            Queue candidates;
            (hit || cache.weight(x) <= windowRoom ? window : candidates).renew(x);
            while (window.weigh(cache) > windowRoom)
                candidates.push_back(window.pop());
            probation.insert(probation.end(), candidates.begin(), candidates.end());
            evictFor(candidates);
        }
        sample.push_back(hit);
        if (parameters[2] == 1 && sample.size() >= 10 * sketch.c)
            climb();
        return hit;
    }
};

/// With no clock: uses stand for time, and counts never fade.
struct Redis
{
    bool byCount;
    const Keys& keys;
    const Cache& cache;
    Queue held = {};
    std::map<Key, std::size_t> marks = {};
    std::vector<std::pair<std::size_t, Key>> pool = {};
    SeededRandom random{1};
    std::size_t uses = 0;

    bool has(Key key) const { return held.has(key); }

    void remove(Key key)
    {
        std::swap(*std::find(held.begin(), held.end(), key), held.back());
        held.pop_back();
    }

    void evict()
    {
        for (const std::size_t before = held.size(); held.size() == before;) {
            for (std::size_t drawn = 0; drawn < std::min<std::size_t>(5, before); ++drawn) {
                const Key key = held[before <= 5 ? drawn : random.below(before)];
                pool.insert(pool.begin(), {(byCount ? 255 : uses) - marks[key], key});
                std::stable_sort(pool.begin(), pool.end(), [](auto a, auto b) { return a.first < b.first; });
                if (pool.size() > 16)
                    pool.erase(pool.begin());
            }
            for (; !pool.empty() && held.size() == before; pool.pop_back()) {
                if (has(pool.back().second))
                    remove(pool.back().second);
            }
        }
    }

    bool operator()(std::size_t now)
    {
        const Key x = keys[now];
        if (has(x)) {
            if (!byCount)
                marks[x] = ++uses;
            else if (random.unit() < 1.0 / static_cast<double>((marks[x] - 5) * 10 + 1))
                ++marks[x];
            return true;
        }
        if (cache.weight(x) > cache.capacity)
            return false;
        while (held.weigh(cache) + cache.weight(x) > cache.capacity)
            evict();
        held.push_back(x);
        marks[x] = byCount ? 5 : ++uses;
        return false;
    }
};

Rules ownRulesOf(const Policy& whole, const Keys& keys, const Cache& cache)
{
    const std::string_view policy = whole.kind().name;
    const std::vector<double>& values = whole.parameters();
    const std::uint64_t c = cache.capacity;
    if (policy == "arc" && !cache.isInBytes())
        return rulesFrom(Arc{keys, c});
    if (policy == "2q")
        return rulesFrom(TwoQueue{keys, c, shareOf(c, values[0]), shareOf(c, values[1])});
    if (policy == "gdsf")
        return rulesFrom(Gdsf{keys, cache});
    if (policy == "lirs")
        return rulesFrom(Lirs{keys, c, values[0]});
    if (policy == "s3fifo" || policy == "qdlp")
        return rulesFrom(S3Fifo{keys, cache, values[0], values[1], policy == "qdlp" ? 1 : values[2]});
    if (policy == "wtinylfu")
        return rulesFrom(WindowTinyLfu{keys, cache, values});
    if (policy.starts_with("redis"))
        return rulesFrom(Redis{policy == "redis-lfu", keys, cache});
    const std::set<std::string_view> simple{"lru", "mru",   "fifo",   "clock",  "sieve",
                                            "lfu", "lfuda", "random", "belady", "belady-bypass"};
    return simple.contains(policy) ? rulesFrom(Simple{policy, keys, cache}) : laterRulesOf(whole, keys, cache);
}

} // namespace

Rules rulesOf(std::string_view policy, const Keys& keys, const Cache& cache)
{
    const Admission admission = policyNamed(policy).admission();
    if (admission.isOpen())
        return ownRulesOf(policyNamed(policy), keys, cache);
    // Only Belady may look at what was kept out.
    const bool seesAll = policyNamed(policy).kind().needsTheFuture();
    const auto passed = std::make_shared<Keys>();
    Rules rules = ownRulesOf(policyNamed(policy), seesAll ? keys : *passed, cache);
    rules.access = [=, &keys, &cache, inner = rules.access](std::size_t now) {
        const auto end = keys.begin() + static_cast<long>(now);
        if ((admission.largest && cache.size(keys[now]) > admission.largest->count())
            || (admission.rule == Admission::Rule::SecondUse && std::find(keys.begin(), end, keys[now]) == end))
            return false;
        passed->push_back(keys[now]);
        return inner(seesAll ? now : passed->size() - 1);
    };
    return rules;
}

} // namespace cachescope::naive
