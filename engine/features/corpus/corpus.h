#pragma once

#include "engine/session/results/resolved_view.h"

namespace cachescope {

/// The shares of the footprint at which "analyze" always simulates, so that traces can be set side by side.
std::vector<CapacitySpec> corpusCapacities();

/// Ranks policies over many traces by (FIFO's misses - the policy's) / FIFO's.
class CorpusRanking
{
public:
    struct Row
    {
        Policy policy;
        /// One reduction for each trace that has the policy, ascending.
        std::vector<double> reductions = {};
        bool isExact = true;

        double mean() const;
        /// Interpolates between neighbours; `share` is from 0 to 1.
        double percentile(double share) const;
    };

    explicit CorpusRanking(CapacitySpec capacity)
        : m_capacity(capacity)
    {
    }

    /// In the unit and metric that the analysis was saved with. Throws InputError if the analysis cannot take part.
    void add(const Results& saved);
    /// The highest mean first.
    std::vector<Row> rows() const;

private:
    CapacitySpec m_capacity;
    /// What the files must agree on.
    std::optional<std::tuple<Unit, Metric, Playback>> m_terms;
    std::map<Policy, Row> m_rows;
};

} // namespace cachescope
