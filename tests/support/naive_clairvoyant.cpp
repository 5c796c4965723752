#include "tests/support/naive_families.h"

namespace cachescope::naive {

Rules clairvoyantRulesOf(const Policy& policy, const Keys& keys, const Cache& cache)
{
    const std::string& name = policy.kind().name;
    if (name == "belady")
        return rulesFrom(Simple{name, keys, cache});
    if (name == "belady-bypass")
        return rulesFrom(Simple{name, keys, cache});
    return {};
}

} // namespace cachescope::naive
