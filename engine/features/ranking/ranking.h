#pragma once

#include "engine/features/policy_panel/policy_table.h"

namespace cachescope {

/// Every policy that can be used, and the view's own variants, at capacity A.
struct Ranking
{
    struct Entry
    {
        Policy policy;
        Figure figure;
        /// From 1, and shared by ties. A policy that needs the future has no place.
        std::optional<std::size_t> place = {};
        /// The policy's misses as a multiple of LRU's. Nothing while LRU's are unknown, or if they are 0.
        std::optional<double> againstLru = {};
    };

    /// The policies simulated so far, the fewest misses first.
    std::vector<Entry> entries;
    std::size_t policyCount = 0;

    bool isComplete() const { return entries.size() == policyCount; }
    /// The best policies that a real cache could use, in the form in which a view lists them.
    std::vector<Policy> best(std::size_t count) const;
};

/// Every policy at capacity A. The topic applies only if View::ranksAll is set.
extern const Topic rankingTopic;

Ranking rankingOf(const Subject& subject);
std::string rankingCsv(const Scene& scene);

} // namespace cachescope
