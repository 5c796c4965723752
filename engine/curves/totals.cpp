#include "engine/curves/totals.h"

#include <bit>

namespace cachescope {

std::uint64_t Totals::lowestCapacity(Unit unit) const
{
    const std::uint64_t meanSize = footprint.bytes / footprintIn(Unit::Items);
    return unit == Unit::Items ? 1 : std::bit_floor(std::max<std::uint64_t>(1, meanSize / 16));
}

StepCurve::StepCurve(Column<std::uint64_t> misses, Column<std::uint64_t> missedBytes, Bytes commonSize, Totals totals)
    : m_misses(std::move(misses))
    , m_missedBytes(std::move(missedBytes))
    , m_commonSize(commonSize)
    , m_totals(totals)
{
}

Tally StepCurve::at(std::uint64_t capacity) const
{
    const std::size_t index = std::min<std::uint64_t>(m_totals.sampling.shrink(capacity), m_misses.size() - 1);
    return m_totals.scaleUp(
        {m_misses[index], m_missedBytes.empty() ? m_misses[index] * m_commonSize.count() : m_missedBytes[index]});
}

StepCurve StepCurve::scaledBy(double factor) const
{
    const auto scaled = [factor](std::uint64_t count) {
        return static_cast<std::uint64_t>(static_cast<double>(count) * factor);
    };
    Column<std::uint64_t> misses(m_misses.size());
    std::transform(m_misses.begin(), m_misses.end(), misses.begin(), scaled);
    Totals totals = m_totals;
    totals.all = {scaled(totals.all.count), 0};
    totals.firstUses = {scaled(totals.firstUses.count), 0};
    return {std::move(misses), {}, Bytes(), totals};
}

void StepCurve::forEachStep(const std::function<void(MissCurve::Point)>& visit) const
{
    visit({1, at(1)});
    for (std::size_t index = 2; index < m_misses.size(); ++index) {
        if (m_misses[index] != m_misses[index - 1])
            visit({m_totals.sampling.grow(index), at(m_totals.sampling.grow(index))});
    }
}

} // namespace cachescope
