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

/// Rounded down. It is for shares of at most three decimals.
inline std::uint64_t shareOf(std::uint64_t amount, double share)
{
    return amount * static_cast<std::uint64_t>(std::lround(share * 1000)) / 1000;
}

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

    std::string policy;
    const Keys& keys;
    Setup setup;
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
            used += setup.weight(entry.key);
            if (entry.key == key) {
                entry = {key, now, entry.count + 1, 0, true};
                prioritize(entry);
                return true;
            }
        }
        if (setup.weight(key) > setup.capacity)
            return false;
        while (used + setup.weight(key) > setup.capacity) {
            const auto out = entries.begin() + static_cast<long>(victim(now));
            if (policy == "belady-bypass" && nextUse(key, now) > nextUse(out->key, now))
                return false;
            used -= setup.weight(out->key);
            age = out->priority;
            entries.erase(out);
        }
        entries.push_back({key, now});
        prioritize(entries.back());
        return false;
    }
};

/// What these policies share: they admit what fits, and evict until it does.
template <typename Own>
struct Evicting
{
    const Keys& keys;
    Setup setup;
    std::uint64_t c = setup.capacity;
    /// By last use.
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

/// Which key a draw means is arbitrary, and has to be the engine's choice for the misses to agree.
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
