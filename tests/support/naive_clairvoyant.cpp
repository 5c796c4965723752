#include "tests/support/naive_families.h"

namespace cachescope::naive {

Rules clairvoyantRulesOf(const Setup& setup, const Keys& keys)
{
    const std::string& name = setup.policy;
    if (name == "belady")
        return rulesFrom(Simple{name, keys, setup});
    if (name == "belady-bypass")
        return rulesFrom(Simple{name, keys, setup});
    return {};
}

} // namespace cachescope::naive
