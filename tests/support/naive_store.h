#pragma once

#include "tests/support/naive.h"

namespace cachescope::naive {

struct StoreRequest
{
    std::int64_t time;
    std::string_view op;
    std::uint64_t key;
    std::int64_t ttl;
};

/// Gets, sets and deletes of test::mixedKeys, at times that now and then step back.
std::vector<StoreRequest> mixedRequests(unsigned seed, std::size_t length, std::uint64_t keys, bool withTtls);
/// With the sizes of test::sizeOfKey.
std::string storeTable(const std::vector<StoreRequest>& requests, std::uint64_t largest);

/// For each read: 'h' for a hit, or 'n', 'x', 'd' or 'e' for never stored, expired, deleted or evicted.
std::string storeOutcomes(std::string_view policy, const std::vector<StoreRequest>& requests, const Cache& cache,
                          std::int64_t usualTtl = 0, bool fills = true);

} // namespace cachescope::naive
