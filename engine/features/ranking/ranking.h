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
        /// From 1, and shared by ties. One that needs the future has none.
        std::optional<std::size_t> place = {};
        /// Its misses as a multiple of LRU's, once those are known and unless they are 0.
        std::optional<double> againstLru = {};
    };

    /// Those simulated so far, the fewest misses first.
    std::vector<Entry> entries;
    std::size_t policyCount = 0;

    bool isComplete() const { return entries.size() == policyCount; }
    /// The first that a real cache could use, as a view lists them.
    std::vector<Policy> best(std::size_t count) const;
};

/// It asks nothing unless the view ranks all.
extern const Topic rankingTopic;

Ranking rankingOf(const Subject& subject);
std::string rankingCsv(const Scene& scene);

} // namespace cachescope
