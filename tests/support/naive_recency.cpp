#include "tests/support/naive_families.h"

namespace cachescope::naive {
namespace {

struct Lru : SingleList<Lru>
{
    std::size_t victim(std::size_t) const { return lowest(&Entry::lastUse); }
};

struct Mru : SingleList<Mru>
{
    std::size_t victim(std::size_t now) const
    {
        return lowest([now](const Entry& entry) { return now - entry.lastUse; });
    }
};

struct Fifo : SingleList<Fifo>
{
    static std::size_t victim(std::size_t) { return 0; }
};

struct Clock : SingleList<Clock>
{
    std::size_t victim(std::size_t)
    {
        while (std::exchange(entries.front().referenced, false))
            std::rotate(entries.begin(), entries.begin() + 1, entries.end());
        return 0;
    }
};

/// The last key fills each gap, as in the engine, so that the same random numbers pick the same keys.
struct Random : SingleList<Random>
{
    SeededRandom random{1};

    void remove(Key key)
    {
        std::swap(entries[placeOf(key)], entries.back());
        entries.pop_back();
    }

    std::size_t victim(std::size_t)
    {
        std::swap(entries[random.below(entries.size())], entries.back());
        return entries.size() - 1;
    }
};

} // namespace

Rules recencyRulesOf(const Setup& setup, const Keys& keys)
{
    const std::string& name = setup.policy;
    if (name == "lru")
        return rulesFrom(Lru{{keys, setup}});
    if (name == "mru")
        return rulesFrom(Mru{{keys, setup}});
    if (name == "fifo")
        return rulesFrom(Fifo{{keys, setup}});
    if (name == "clock")
        return rulesFrom(Clock{{keys, setup}});
    if (name == "random")
        return rulesFrom(Random{{keys, setup}});
    return {};
}

} // namespace cachescope::naive
