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

/// How far `capacity` lies from `below` (0) to `above` (1), on a log axis.
double fractionBetween(std::uint64_t below, std::uint64_t capacity, std::uint64_t above)
{
    const auto logOver = [&](std::uint64_t value) {
        return std::log1p(static_cast<double>(value - below) / static_cast<double>(below));
    };
    return logOver(capacity) / logOver(above);
}

std::optional<Tally> interpolated(const std::vector<MissCurve::Point>& points, std::uint64_t capacity)
{
    const auto above = firstAtOrAbove(points, capacity);
    if (above != points.end() && above->capacity == capacity)
        return above->misses;
    if (above == points.begin() || above == points.end())
        return std::nullopt;
    const MissCurve::Point& below = *(above - 1);
    const double fraction = fractionBetween(below.capacity, capacity, above->capacity);
    return Tally{between(below.misses.count, above->misses.count, fraction),
                 between(below.misses.bytes, above->misses.bytes, fraction)};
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
    const auto misses = drafted(capacity) ? drafted(capacity) : interpolated(m_points, capacity);
    return misses ? std::optional(Value{*misses, true}) : std::nullopt;
}

std::optional<Tally> MissCurve::drafted(std::uint64_t capacity) const
{
    const auto draft = interpolated(m_draft, capacity);
    if (!draft)
        return std::nullopt;
    const auto above = firstAtOrAbove(m_points, capacity);
    const auto corrected = [&](Metric metric) {
        // The draft is shifted by its error at the known point on either side. That point's weight falls to zero two
        // octaves away, or at the next known point if that is nearer.
        double error = 0;
        std::uint64_t most = m_draft.front().misses.in(metric);
        const auto listenTo = [&](const Point& point, double fractionOfWay) {
            const double octaves =
                std::abs(std::log2(static_cast<double>(point.capacity) / static_cast<double>(capacity)));
            const auto guessed =
                static_cast<double>(interpolated(m_draft, point.capacity).value_or(point.misses).in(metric));
            error += (static_cast<double>(point.misses.in(metric)) - guessed)
                     * std::max(0.0, 1 - std::max(fractionOfWay, octaves / 2));
            most = std::max(most, point.misses.in(metric));
        };
        const bool isBetween = above != m_points.begin() && above != m_points.end();
        const double fraction = isBetween ? fractionBetween((above - 1)->capacity, capacity, above->capacity) : 0;
        if (above != m_points.begin())
            listenTo(*(above - 1), fraction);
        if (above != m_points.end())
            listenTo(*above, isBetween ? 1 - fraction : 0);
        const auto value = static_cast<std::uint64_t>(std::max(0.0, static_cast<double>(draft->in(metric)) + error));
        return std::min(value, std::max(most, draft->in(metric)));
    };
    return Tally{corrected(Metric::Requests), corrected(Metric::Bytes)};
}

std::vector<MissCurve::Point> MissCurve::drawnThrough(std::span<const std::uint64_t> wanted) const
{
    MissCurve drawn;
    drawn.m_points = through(wanted);
    for (const Point& point : m_draft)
        drawn.add({point.capacity, at(point.capacity).value_or(Value()).misses});
    return std::move(drawn.m_points);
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
        // The lookup of a curve in bytes knows only capacities of up to 11 significant bits, so round down to one.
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
