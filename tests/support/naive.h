#pragma once

#include "engine/policies/registry.h"
#include "tests/support/traces.h"

/// Slow, direct statements of the definitions. They share no data structure with the engine.
namespace cachescope::naive {

using test::Keys;

inline constexpr std::uint64_t infinite = UINT64_MAX;

std::vector<std::uint64_t> distances(const Keys& keys);
/// For each record.
std::vector<std::uint64_t> workingSets(const std::vector<Keys>& records, std::size_t window);

struct Cache
{
    std::uint64_t capacity = 1;
    /// What a key takes of the capacity.
    std::function<std::uint64_t(std::uint64_t)> weight = [](std::uint64_t) { return 1; };
    /// What GDSF divides by.
    std::function<std::uint64_t(std::uint64_t)> size = weight;

    bool isInBytes() const { return weight(1) != 1 || weight(2) != 1 || weight(3) != 1; }
};

/// Each policy as it usually is, and with other parameters.
std::vector<Policy> policiesAndVariants(Circumstances circumstances);

/// Whether each access misses.
std::vector<bool> outcomes(std::string_view policy, const Keys& keys, const Cache& cache);
/// For keys without sizes.
std::uint64_t misses(std::string_view policy, const Keys& keys, std::uint64_t capacity, std::size_t warmup = 0);

} // namespace cachescope::naive
