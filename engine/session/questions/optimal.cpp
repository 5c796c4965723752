#include "engine/session/questions/optimal.h"

#include "engine/curves/optimal_curve.h"
#include "engine/session/questions/locality.h"

namespace cachescope {
namespace {

/// The one answer that changes: planning applies the steps to it.
struct BuilderOf
{
    using Answer = std::shared_ptr<OptimalCurveBuilder>;
    static constexpr Keeping keeping = Keeping::Every;

    Scope scope;

    Work<Answer> prepare(Asker& asker) const
    {
        const auto lru = asker.need(LruCurveOf{scope});
        if (!lru)
            return {};
        // Larger bands take fewer passes, and smaller ones lose less when they give way to a slider.
        const Bytes perAccess(asker.mode() == RunMode::Interactive ? 2 : 12);
        return overExcerpt(asker, scope, [lru, perAccess](const Excerpt& excerpt, const std::stop_token&) {
            return std::make_shared<OptimalCurveBuilder>(excerpt, lru->totals(),
                                                         OptimalCurveBuilder::largestBandFor(excerpt, perAccess));
        });
    }
    auto operator<=>(const BuilderOf&) const = default;
};

struct StepOf
{
    using Answer = OptimalCurveBuilder::Step;
    static constexpr Keeping keeping = Keeping::Never;

    Scope scope;
    std::uint64_t bandId = 0;

    Work<Answer> prepare(Asker& asker) const
    {
        const OptimalCurveBuilder& builder = **asker.need(BuilderOf{scope});
        const auto band = std::find_if(builder.pending().begin(), builder.pending().end(),
                                       [this](const auto& one) { return one.id == bandId; });
        return [job = builder.job(*band)](const std::stop_token& stop) { return shared(job(stop)); };
    }
    auto operator<=>(const StepOf&) const = default;
};

} // namespace

Work<StepCurve> OptimalCurveOf::prepare(Asker& asker) const
{
    const auto started = asker.need(BuilderOf{scope});
    if (!started)
        return {};
    OptimalCurveBuilder& builder = **started;
    for (const auto& [question, step] : asker.answers().all<StepOf>()) {
        if (question.scope == scope)
            builder.apply(*step);
    }
    for (auto band = builder.pending().rbegin(); band != builder.pending().rend(); ++band)
        asker.need(StepOf{scope, band->id});
    if (!builder.pending().empty())
        return {};
    return [curve = builder.curve()](const std::stop_token&) { return curve; };
}

std::vector<MissCurve::Point> optimalPointsIn(const Answers& answers, const Scope& scope)
{
    const auto builder = answers.to(BuilderOf{scope});
    return builder ? (*builder)->points() : std::vector<MissCurve::Point>();
}

} // namespace cachescope
