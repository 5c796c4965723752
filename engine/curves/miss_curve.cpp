#include "engine/curves/miss_curve.h"

#include <algorithm>
#include <bit>
#include <cmath>

namespace cachescope {
namespace {

template <typename Points>
auto firstAtOrAbove(Points& points, std::uint64_t capacity)
{
    return std::partition_point(points.begin(), points.end(),
                                [&](const MissCurve::Point& point) { return point.capacity < capacity; });
}

std::uint64_t between(std::uint64_t from, std::uint64_t to, double fraction)
{
    const long double value = std::lerp(static_cast<long double>(from), static_cast<long double>(to), fraction);
    return std::clamp(static_cast<std::uint64_t>(std::round(value)), std::min(from, to), std::max(from, to));
}

} // namespace

void MissCurve::add(Point point)
{
    const auto at = firstAtOrAbove(m_points, point.capacity);
    if (at == m_points.end() || at->capacity != point.capacity)
        m_points.insert(at, point);
}

void MissCurve::setFloor(Point floor)
{
    m_floor = floor;
    add(floor);
}

std::optional<Tally> MissCurve::known(std::uint64_t capacity) const
{
    if (m_floor && capacity >= m_floor->capacity)
        return m_floor->misses;
    if (const auto looked = m_lookup ? m_lookup(capacity) : std::nullopt)
        return looked;
    const auto at = firstAtOrAbove(m_points, capacity);
    return at != m_points.end() && at->capacity == capacity ? std::optional(at->misses) : std::nullopt;
}

std::optional<MissCurve::Value> MissCurve::at(std::uint64_t capacity) const
{
    if (const auto misses = known(capacity))
        return Value{*misses, false};
    const auto above = firstAtOrAbove(m_points, capacity);
    if (above == m_points.begin() || above == m_points.end())
        return std::nullopt;
    const Point& below = *(above - 1);
    const auto logOver = [&](std::uint64_t value) {
        return std::log1p(static_cast<double>(value - below.capacity) / static_cast<double>(below.capacity));
    };
    const double fraction = logOver(capacity) / logOver(above->capacity);
    return Value{{between(below.misses.count, above->misses.count, fraction),
                  between(below.misses.bytes, above->misses.bytes, fraction)},
                 true};
}

std::vector<MissCurve::Point> MissCurve::outline(unsigned stepsPerOctave) const
{
    return through(capacityGrid(1, m_floor ? m_floor->capacity : 0, stepsPerOctave));
}

std::vector<MissCurve::Point> MissCurve::through(std::span<const std::uint64_t> wanted) const
{
    if (!m_lookup || !m_floor)
        return m_points;
    MissCurve filled = *this;
    for (std::uint64_t capacity : wanted) {
        if (capacity == 0 || capacity >= m_floor->capacity)
            continue;
        // A byte curve knows only round capacities.
        if (!m_lookup(capacity))
            capacity -= capacity % std::max<std::uint64_t>(1, std::bit_floor(capacity) / 1024);
        if (const auto misses = m_lookup(capacity))
            filled.add({capacity, *misses});
    }
    return std::move(filled.m_points);
}

std::vector<std::uint64_t> capacityGrid(std::uint64_t lowest, std::uint64_t highest, unsigned stepsPerOctave)
{
    std::vector<std::uint64_t> grid;
    highest = std::min<std::uint64_t>(highest, INT64_MAX);
    for (std::uint64_t value = std::bit_floor(std::max<std::uint64_t>(lowest, 1)); value < highest;
         value += std::max<std::uint64_t>(1, std::bit_floor(value) / stepsPerOctave)) {
        if (value >= lowest)
            grid.push_back(value);
    }
    return grid;
}

} // namespace cachescope
