#pragma once

#include "engine/policies/registry.h"
#include "tests/support/naive.h"

#include <cmath>

namespace cachescope::naive {

using Key = std::uint64_t;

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
    std::uint64_t weigh(const Cache& cache) const
    {
        std::uint64_t total = 0;
        for (const Key key : *this)
            total += cache.weight(key);
        return total;
    }
};

struct Rules
{
    /// Of the key at that position. True on a hit.
    std::function<bool(std::size_t)> access;
    std::function<bool(Key)> has;
    std::function<void(Key)> remove;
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

/// `policy` may have parameters, and an admission other than TinyLFU. `keys` may grow between accesses.
Rules rulesOf(std::string_view policy, const Keys& keys, const Cache& cache);

} // namespace cachescope::naive
