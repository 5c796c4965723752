#include "tests/support/naive_families.h"

namespace cachescope::naive {
namespace {

/// Redis's eviction with the default parameters, for a trace without times: uses stand for time, and counts never fade.
struct Redis
{
    bool byCount;
    const Keys& keys;
    Setup setup;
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
        if (setup.weight(x) > setup.capacity)
            return false;
        while (held.weigh(setup) + setup.weight(x) > setup.capacity)
            evict();
        held.push_back(x);
        marks[x] = byCount ? 5 : ++uses;
        return false;
    }
};

/// noeviction, or allkeys-random.
struct BasicRedis
{
    const Keys& keys;
    Setup setup;
    Queue held = {};
    SeededRandom random{1};

    bool has(Key key) const { return held.has(key); }

    void remove(Key key)
    {
        std::swap(*std::find(held.begin(), held.end(), key), held.back());
        held.pop_back();
    }

    bool operator()(std::size_t now)
    {
        const Key x = keys[now];
        if (has(x) || setup.weight(x) > setup.capacity)
            return has(x);
        const auto fits = [&] { return held.weigh(setup) + setup.weight(x) <= setup.capacity; };
        while (setup.parameters[0] == 1 && !fits())
            remove(held[random.below(held.size())]);
        if (fits())
            held.push_back(x);
        return false;
    }
};

} // namespace

Rules serverRulesOf(const Setup& setup, const Keys& keys)
{
    const std::string& name = setup.policy;
    if (name == "redis-lru")
        return rulesFrom(Redis{false, keys, setup});
    if (name == "redis-lfu")
        return rulesFrom(Redis{true, keys, setup});
    if (name == "redis-basic")
        return rulesFrom(BasicRedis{keys, setup});
    return {};
}

} // namespace cachescope::naive
