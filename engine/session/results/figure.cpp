#include "engine/session/results/figure.h"

#include "engine/core/humanize.h"

#include <cmath>
#include <fmt/format.h>

namespace cachescope {
namespace {

const char* estimateMark(bool isEstimate)
{
    return isEstimate ? "≈" : "";
}

const char* signOf(double value, bool withPlus)
{
    return value < 0 ? "−" : (value > 0 && withPlus ? "+" : "");
}

} // namespace

std::string Figure::text(int decimals) const
{
    return estimateMark(isEstimate) + percent(hitRate, decimals);
}

std::optional<Figure> figureOf(const Subject& subject, const MissCurve& curve, std::uint64_t capacity)
{
    const Findings* findings = subject.findings();
    const auto value = findings && findings->totals.all.count > 0 ? curve.at(capacity) : std::nullopt;
    if (!value)
        return std::nullopt;
    const Totals& totals = findings->totals;
    return Figure{1 - shareOf(value->misses, totals.all, subject.resolved().metric), value->misses,
                  value->isInterpolated || !subject.isExact()};
}

std::optional<Figure> figureOf(const Subject& subject, const Policy& policy, std::uint64_t capacity)
{
    return subject.findings() ? figureOf(subject, subject.curve(policy), capacity) : std::nullopt;
}

std::optional<Figure> floorFigureOf(const Subject& subject)
{
    const Totals* withFloor = subject.resolved().totalsWithFloor();
    MissCurve curve;
    if (withFloor)
        curve.setFloor({1, withFloor->firstUses});
    else if (subject.findings() && subject.findings()->draftedFloor)
        curve.setDraft({{1, *subject.findings()->draftedFloor}});
    return figureOf(subject, curve, 1);
}

std::optional<Difference> Difference::between(const std::optional<Figure>& from, const std::optional<Figure>& to,
                                              Metric metric)
{
    if (!from || !to)
        return std::nullopt;
    return Difference{to->hitRate - from->hitRate,
                      static_cast<double>(to->misses.in(metric)) - static_cast<double>(from->misses.in(metric)),
                      from->isEstimate || to->isEstimate,
                      from->hitRate < 1 ? std::optional((1 - to->hitRate) / (1 - from->hitRate)) : std::nullopt};
}

std::string Difference::pointsText(bool withSign) const
{
    const double points = std::abs(hitRate) * 100;
    const int decimals = points == 0 || points >= 0.995 ? 1 : (points >= 0.00995 ? 2 : 3);
    return fmt::format("{}{}{:.{}f}", estimateMark(isEstimate), signOf(hitRate, withSign), points, decimals);
}

std::string Difference::missesText(Metric metric) const
{
    const double size = std::abs(misses);
    const std::string amount =
        metric == Metric::Bytes ? shortBytes(size)
                                : (size < 10'000 ? groupedDigits(static_cast<std::uint64_t>(size)) : shortCount(size));
    return fmt::format("{}{}{}", estimateMark(isEstimate), signOf(misses, true), amount);
}

std::string Difference::ratioText() const
{
    if (!missRatio)
        return "–";
    if (*missRatio >= 2)
        return fmt::format("{}×{}", estimateMark(isEstimate), significant(*missRatio, 3));
    const double change = *missRatio - 1;
    return fmt::format("{}{}{}", estimateMark(isEstimate), signOf(change, true),
                       percent(std::abs(change), change == 0 || std::abs(change) >= 0.0995 ? 0 : 1));
}

} // namespace cachescope
