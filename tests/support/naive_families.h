#pragma once

// What the naive policies share. Each PolicyFamily has a file of its own, naive_FAMILY.cpp. Those files
// include neither Qt nor the engine's policies, which would take most of their time to compile.

#include "engine/core/hashing.h"
#include "tests/support/naive_rules.h"

#include <algorithm>
#include <cmath>
#include <map>
#include <memory>
#include <string>
#include <utility>
#include <vector>

namespace cachescope::naive {

using Keys = std::vector<Key>;

/// What a naive policy needs to know of its Policy and its Cache.
struct Setup
{
    std::string policy;
    /// In the order in which the catalogue declares them.
    std::vector<double> parameters;
    std::uint64_t capacity;
    std::function<std::uint64_t(Key)> weight;
    std::function<std::uint64_t(Key)> size;
    bool isInBytes;
};

// Each gives empty Rules for a policy that it does not have.
Rules recencyRulesOf(const Setup& setup, const Keys& keys);
Rules frequencyRulesOf(const Setup& setup, const Keys& keys);
Rules filteringRulesOf(const Setup& setup, const Keys& keys);
Rules adaptiveRulesOf(const Setup& setup, const Keys& keys);
Rules serverRulesOf(const Setup& setup, const Keys& keys);
Rules clairvoyantRulesOf(const Setup& setup, const Keys& keys);

/// Oldest first.
struct Queue : std::vector<Key>
{
    bool has(Key key) const { return std::find(begin(), end(), key) != end(); }
    bool drop(Key key) { return std::erase(*this, key) > 0; }
    void renew(Key key)
    {
        drop(key);
        push_back(key);
    }
    Key pop()
    {
        const Key key = front();
        erase(begin());
        return key;
    }
    std::uint64_t weigh(const Setup& setup) const
    {
        std::uint64_t total = 0;
        for (const Key key : *this)
            total += setup.weight(key);
        return total;
    }
};

template <typename Naive>
Rules rulesFrom(Naive policy)
{
    const auto own = std::make_shared<Naive>(std::move(policy));
    return {[own](std::size_t now) { return (*own)(now); }, [own](Key key) { return own->has(key); },
            [own](Key key) { own->remove(key); }};
}

/// That share of an amount, rounded down. The share may have at most three decimals.
inline std::uint64_t shareOf(std::uint64_t amount, double share)
{
    return amount * static_cast<std::uint64_t>(std::lround(share * 1000)) / 1000;
}

/// The base of the policies that keep all keys in one list. `Own` has `victim(now)`, which gives an index into that
/// list, and may hide `noteUse` and `bypasses`.
template <typename Own>
struct SingleList
{
    struct Entry
    {
        Key key;
        std::size_t lastUse;
        std::uint64_t count = 1;
        bool referenced = false;
    };

    const Keys& keys;
    Setup setup;
    /// New keys are added at the end.
    std::vector<Entry> entries = {};

    Own& own() { return static_cast<Own&>(*this); }
    void noteUse(const Entry&) { }
    bool bypasses(Key /*victim*/, std::size_t /*now*/) const { return false; }

    std::size_t placeOf(Key key) const { return std::ranges::find(entries, key, &Entry::key) - entries.begin(); }
    bool has(Key key) const { return placeOf(key) < entries.size(); }
    void remove(Key key) { entries.erase(entries.begin() + static_cast<long>(placeOf(key))); }

    /// The index of the first entry of the lowest rank.
    template <typename Rank>
    std::size_t lowest(const Rank& rank) const
    {
        return std::ranges::min_element(entries, {}, rank) - entries.begin();
    }

    bool operator()(std::size_t now)
    {
        const Key key = keys[now];
        std::uint64_t used = 0;
        for (Entry& entry : entries) {
            used += setup.weight(entry.key);
            if (entry.key == key) {
                entry = {key, now, entry.count + 1, true};
                own().noteUse(entry);
                return true;
            }
        }
        if (setup.weight(key) > setup.capacity)
            return false;
        while (used + setup.weight(key) > setup.capacity) {
            const auto out = entries.begin() + static_cast<long>(own().victim(now));
            if (own().bypasses(out->key, now))
                return false;
            used -= setup.weight(out->key);
            entries.erase(out);
        }
        entries.push_back({key, now});
        own().noteUse(entries.back());
        return false;
    }
};

/// The base of the policies with structures of their own, which admit any key that fits the cache and evict until there
/// is room. `Own` has `hit`, `insert`, `evict` and `drop`, and may hide `prepare`, which runs before the evictions.
template <typename Own>
struct Evicting
{
    const Keys& keys;
    Setup setup;
    std::uint64_t c = setup.capacity;
    /// The cached keys, the least recently used first.
    Queue held = {};

    Own& own() { return static_cast<Own&>(*this); }
    bool has(Key key) const { return held.has(key); }
    void prepare(Key) { }
    void trim(Queue& ghosts, double share) const
    {
        while (ghosts.weigh(setup) > shareOf(c, share))
            ghosts.pop();
    }

    void remove(Key key)
    {
        held.drop(key);
        own().drop(key);
    }

    bool operator()(std::size_t now)
    {
        const Key x = keys[now];
        if (has(x)) {
            held.renew(x);
            own().hit(x);
            return true;
        }
        if (setup.weight(x) > c)
            return false;
        own().prepare(x);
        while (held.weigh(setup) + setup.weight(x) > c)
            held.drop(own().evict());
        held.push_back(x);
        own().insert(x);
        return false;
    }
};

template <typename Rank>
Key lowestOf(const Queue& keys, const Rank& rank)
{
    return *std::min_element(keys.begin(), keys.end(), [&](Key a, Key b) { return rank(a) < rank(b); });
}

/// The base of the policies that draw keys at random. The order of `places` is arbitrary, but must be the engine's, so
/// that the same random numbers pick the same keys.
template <typename Own>
struct Sampling : Evicting<Own>
{
    Queue places = {};
    SeededRandom random{1};
    std::map<Key, std::uint64_t> since = {};
    std::uint64_t clock = 0;

    std::size_t placeOf(Key x) const { return std::find(places.begin(), places.end(), x) - places.begin(); }
    void drop(Key x)
    {
        std::swap(places[placeOf(x)], places.back());
        places.pop_back();
    }
    Queue draw()
    {
        const auto count = static_cast<std::size_t>(this->setup.parameters[0]);
        Queue drawn = places.size() <= count ? places : Queue();
        while (places.size() > count && drawn.size() < count)
            drawn.push_back(places[random.below(places.size())]);
        return drawn;
    }
    float weightOf(Key x) const { return static_cast<float>(std::max<std::uint64_t>(1, this->setup.weight(x))); }
};

} // namespace cachescope::naive
