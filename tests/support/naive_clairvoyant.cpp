#include "tests/support/naive_families.h"

namespace cachescope::naive {
namespace {

struct Belady : SingleList<Belady>
{
    bool mayBypass;

    /// The length of the trace if the key is not used again.
    long nextUse(Key key, std::size_t now) const
    {
        return std::find(keys.begin() + static_cast<long>(now) + 1, keys.end(), key) - keys.begin();
    }

    bool bypasses(Key victim, std::size_t now) const
    {
        return mayBypass && nextUse(keys[now], now) > nextUse(victim, now);
    }

    std::size_t victim(std::size_t now) const
    {
        return lowest([&](const Entry& entry) { return -nextUse(entry.key, now); });
    }
};

} // namespace

Rules clairvoyantRulesOf(const Setup& setup, const Keys& keys)
{
    const std::string& name = setup.policy;
    if (name == "belady")
        return rulesFrom(Belady{{keys, setup}, false});
    if (name == "belady-bypass")
        return rulesFrom(Belady{{keys, setup}, true});
    return {};
}

} // namespace cachescope::naive
