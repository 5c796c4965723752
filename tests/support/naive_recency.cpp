#include "tests/support/naive_families.h"

namespace cachescope::naive {

Rules recencyRulesOf(const Policy& policy, const Keys& keys, const Cache& cache)
{
    const std::string& name = policy.kind().name;
    if (name == "lru")
        return rulesFrom(Simple{name, keys, cache});
    if (name == "mru")
        return rulesFrom(Simple{name, keys, cache});
    if (name == "fifo")
        return rulesFrom(Simple{name, keys, cache});
    if (name == "clock")
        return rulesFrom(Simple{name, keys, cache});
    if (name == "random")
        return rulesFrom(Simple{name, keys, cache});
    return {};
}

} // namespace cachescope::naive
