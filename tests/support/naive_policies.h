#pragma once

#include "tests/support/naive.h"
#include "tests/support/naive_rules.h"

namespace cachescope::naive {

/// `policy` may have parameters, and an admission other than TinyLFU. `keys` may grow between accesses.
Rules rulesOf(std::string_view policy, const Keys& keys, const Cache& cache);

} // namespace cachescope::naive
