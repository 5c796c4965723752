#pragma once

#include "engine/session/results/findings.h"

namespace cachescope {

struct ReuseHistogram
{
    /// The values from `begin` up to but not including `end`.
    struct Bin
    {
        std::uint64_t begin = 0;
        std::uint64_t end = 0;
        std::uint64_t accesses = 0;
        /// The accesses that LRU hits at the histogram's capacity, or 0 if it has none.
        std::uint64_t hits = 0;
    };

    std::vector<Bin> bins;
    std::uint64_t firstUses = 0;
    std::uint64_t accesses = 0;
    /// Some counts lie between computed points or, below the largest object's size, only follow the distances.
    bool isEstimate = false;

    /// The accesses in the bins that end at or before `end`.
    std::uint64_t reusesBelow(std::uint64_t end) const;
    double shareOf(std::uint64_t count) const
    {
        return accesses == 0 ? 0 : static_cast<double>(count) / static_cast<double>(accesses);
    }
};

enum class Binning : std::uint8_t { Octaves, EqualWidth };

/// In bytes, an access is binned by one less than the capacity that it needs, as a distance in items is.
ReuseHistogram distanceHistogram(const Findings& findings, Capacity capacity, Binning binning);
ReuseHistogram timeHistogram(const Findings& findings);

} // namespace cachescope
