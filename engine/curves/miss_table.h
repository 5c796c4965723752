#pragma once

#include "engine/curves/capacity_search.h"
#include "engine/curves/lru_profile.h"

namespace cachescope {

/// Answers many questions about one excerpt at once, on all threads, each in the cheapest exact way.
class MissTable
{
public:
    struct Question
    {
        Policy policy;
        Capacity capacity;
    };

    MissTable(Excerpt excerpt, std::uint64_t seed);

    std::vector<Tally> misses(std::span<const Question> questions);
    std::vector<CapacitySearch> capacitiesFor(const std::vector<Policy>& policies, HitRateGoal goal);
    /// For LRU and Belady. Throws UsageError for the others.
    std::shared_ptr<const StepCurve> everyCapacity(const Policy& policy);
    MissCurve lowerBound();

    const Totals& totals() { return lruCurve()->totals(); }
    /// Without the pass that totals() needs, if that can be helped.
    Tally allAccesses();

private:
    const std::shared_ptr<const StepCurve>& lruCurve();
    MissCurve knownOf(const Policy& policy, Unit unit);

    Excerpt m_excerpt;
    std::uint64_t m_seed;
    std::shared_ptr<const StepCurve> m_lruCurve;
    std::optional<MissCurve> m_lruByteCurve;
};

/// Throws UsageError unless the policy's misses can be had for every capacity at once.
void requireEveryCapacity(const Policy& policy);

} // namespace cachescope
