#pragma once

#include "engine/features/programs/processor/first_level_feed.h"

namespace cachescope {

struct ReferenceRange;

/// The misses that the first data level would have with each power of two of sets, and each number of ways.
struct GeometrySweep
{
    static constexpr std::uint32_t mostWays = 32;
    static constexpr std::size_t mostSetBits = 18;

    Bytes line;
    std::uint64_t references = 0;
    /// Indexed by log2(sets), then by ways - 1.
    std::array<std::array<std::uint64_t, mostWays>, mostSetBits + 1> misses{};

    Geometry geometry(std::size_t setBits, std::uint32_t ways) const { return {1ULL << setBits, ways, line}; }
    std::uint64_t missesOf(std::size_t setBits, std::uint32_t ways) const { return misses.at(setBits).at(ways - 1); }
};

GeometrySweep sweepGeometries(const ReferenceRange& range, const FirstLevelFeed& feed,
                              const std::stop_token& stop = {});

} // namespace cachescope
