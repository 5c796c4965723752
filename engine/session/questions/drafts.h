#pragma once

#include "engine/curves/drafter.h"
#include "engine/session/questions/answers.h"

namespace cachescope {

struct DrafterOf
{
    using Answer = Drafter;
    /// A drafter is large, and one quick pass makes it again.
    static constexpr Keeping keeping = Keeping::Never;

    Scope scope = {};

    Work<Answer> prepare(Asker& asker) const;
    auto operator<=>(const DrafterOf&) const = default;
};

/// An estimate of a whole curve, to show until it has been simulated.
struct DraftOf
{
    using Answer = std::vector<MissCurve::Point>;
    static constexpr Keeping keeping = Keeping::Every;

    Scope scope;
    Policy policy;
    Unit unit = Unit::Items;

    Work<Answer> prepare(Asker& asker) const;
    auto operator<=>(const DraftOf&) const = default;
};

} // namespace cachescope
