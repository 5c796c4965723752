#include "engine/session/results/findings.h"

#include "engine/policies/registry.h"

namespace cachescope {

const MissCurve& Findings::curve(const Policy& policy, Unit unit) const
{
    static const MissCurve nothing;
    const auto found = curves[unit].byPolicy.find(policy);
    return found == curves[unit].byPolicy.end() ? nothing : found->second;
}

const MissCurve& Findings::best(Unit unit) const
{
    return unit == Unit::Items ? curve(beladyPolicy(), unit) : lowerBound;
}

} // namespace cachescope
