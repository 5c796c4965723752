#include "tests/support/naive_families.h"

namespace cachescope::naive {

Rules recencyRulesOf(const Setup& setup, const Keys& keys)
{
    const std::string& name = setup.policy;
    if (name == "lru")
        return rulesFrom(Simple{name, keys, setup});
    if (name == "mru")
        return rulesFrom(Simple{name, keys, setup});
    if (name == "fifo")
        return rulesFrom(Simple{name, keys, setup});
    if (name == "clock")
        return rulesFrom(Simple{name, keys, setup});
    if (name == "random")
        return rulesFrom(Simple{name, keys, setup});
    return {};
}

} // namespace cachescope::naive
