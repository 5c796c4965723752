#pragma once

#include "engine/curves/totals.h"
#include "engine/session/questions/answers.h"

namespace cachescope {

/// Belady's misses at every capacity in items. It is built in short steps, which outlast an interruption.
struct OptimalCurveOf
{
    using Answer = StepCurve;
    static constexpr Keeping keeping = Keeping::Every;

    Scope scope = {};

    Work<Answer> prepare(Asker& asker) const;
    auto operator<=>(const OptimalCurveOf&) const = default;
};

/// The exact points that the steps have given so far. Only for the thread that plans.
std::vector<MissCurve::Point> optimalPointsIn(const Answers& answers, const Scope& scope);

} // namespace cachescope
