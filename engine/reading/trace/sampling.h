#pragma once

#include "engine/core/hashing.h"

#include <algorithm>
#include <cmath>

namespace cachescope {

/// Spatial sampling (SHARDS; Waldspurger et al., FAST 2015): a key is in the sample with all of its accesses or not at
/// all, so a cache scaled down by the rate behaves like the full one.
class Sampling
{
public:
    explicit Sampling(double rate = 1)
        : m_rate(rate)
    {
    }

    /// Below this many sampled keys, errors of several points are common.
    static constexpr std::uint64_t fewestTrustedKeys = 2000;

    double rate() const { return m_rate; }
    bool isActive() const { return m_rate < 1; }

    bool keeps(std::uint64_t key) const
    {
        return static_cast<double>(static_cast<std::int64_t>(mixBits(key + goldenRatioBits) >> 11U)) < m_rate * 0x1p53;
    }

    /// From a real capacity to that of the scaled-down cache.
    std::uint64_t shrink(std::uint64_t capacity) const
    {
        return isActive() && capacity > 0 ? std::max<std::uint64_t>(1, rounded(static_cast<double>(capacity) * m_rate))
                                          : capacity;
    }

    /// From a count in the sample to an estimate for the whole trace.
    std::uint64_t grow(std::uint64_t count) const
    {
        return isActive() ? rounded(static_cast<double>(count) / m_rate) : count;
    }

private:
    static std::uint64_t rounded(double value) { return static_cast<std::uint64_t>(std::min(value + 0.5, 0x1p63)); }

    double m_rate;
};

} // namespace cachescope
