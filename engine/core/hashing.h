#pragma once

#include <cstdint>

namespace cachescope {

/// The SplitMix64 finalizer (Steele et al., 2014): a bijection in which every input bit reaches every output bit.
constexpr std::uint64_t mixBits(std::uint64_t x)
{
    x = (x ^ x >> 30U) * 0xbf58476d1ce4e5b9U;
    x = (x ^ x >> 27U) * 0x94d049bb133111ebU;
    return x ^ x >> 31U;
}

inline constexpr std::uint64_t goldenRatioBits = 0x9e3779b97f4a7c15U;

/// SplitMix64. The standard distributions differ between libraries, and a seed must mean the same everywhere.
class SeededRandom
{
public:
    explicit SeededRandom(std::uint64_t seed)
        : m_state(seed)
    {
    }

    std::uint64_t next() { return mixBits(m_state += goldenRatioBits); }
    /// Uniform in [0, 1).
    double unit() { return static_cast<double>(next() >> 11U) * 0x1p-53; }
    /// Uniform in [0, bound).
    std::uint64_t below(std::uint64_t bound) { return static_cast<std::uint64_t>(__uint128_t{next()} * bound >> 64U); }

private:
    std::uint64_t m_state;
};

} // namespace cachescope
