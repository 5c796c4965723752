#pragma once

#include "engine/core/units.h"

#include <functional>
#include <span>
#include <vector>

namespace cachescope {

/// Whether a miss rate counts requests or their bytes.
enum class Metric : std::uint8_t { Requests, Bytes };

/// Accesses and their bytes: all of them, or those that missed.
struct Tally
{
    std::uint64_t count = 0;
    std::uint64_t bytes = 0;

    std::uint64_t in(Metric metric) const { return metric == Metric::Bytes ? bytes : count; }
    Tally& operator+=(Tally other) { return *this = {count + other.count, bytes + other.bytes}; }
    Tally operator-(Tally other) const { return {count - other.count, bytes - other.bytes}; }
    bool operator==(const Tally&) const = default;
};

/// `part` as a share of `whole`, or 0 if `whole` is 0.
inline double shareOf(Tally part, Tally whole, Metric metric)
{
    return whole.in(metric) == 0 ? 0 : static_cast<double>(part.in(metric)) / static_cast<double>(whole.in(metric));
}

/// The misses of one policy against capacity, as far as they are known. Cheap to copy.
class MissCurve
{
public:
    struct Point
    {
        std::uint64_t capacity = 0;
        Tally misses;
    };

    struct Value
    {
        Tally misses;
        bool isInterpolated = false;
    };

    /// Answers for some or all capacities without a simulation.
    using Lookup = std::function<std::optional<Tally>(std::uint64_t capacity)>;

    void add(Point point);
    /// The floor is the point from which on nothing is evicted, so that only first uses miss.
    void setFloor(Point floor);
    void setLookup(Lookup lookup) { m_lookup = std::move(lookup); }

    /// The draft is a list of estimates, by rising capacity. It gives the curve's shape between known points, and is
    /// shifted to meet them.
    void setDraft(std::vector<Point> draft) { m_draft = std::move(draft); }
    bool isDrafted() const { return !m_draft.empty(); }
    bool hasLookup() const { return m_lookup != nullptr; }
    const std::vector<Point>& points() const { return m_points; }
    const std::optional<Point>& floor() const { return m_floor; }

    std::optional<Tally> known(std::uint64_t capacity) const;
    /// The known value, else the draft's, else an interpolation between known points on a log axis. Nothing if
    /// `capacity` is outside both the draft and the known points.
    std::optional<Value> at(std::uint64_t capacity) const;

    /// The known points, and `stepsPerOctave` more from the lookup, up to the floor.
    std::vector<Point> outline(unsigned stepsPerOctave) const;

    /// The known points, and the lookup's answers at or just below the wanted capacities.
    std::vector<Point> through(std::span<const std::uint64_t> wanted) const;

    /// The points of through() and those of the draft, for a chart.
    std::vector<Point> drawnThrough(std::span<const std::uint64_t> wanted) const;

private:
    std::optional<Tally> drafted(std::uint64_t capacity) const;

    std::vector<Point> m_draft;
    std::vector<Point> m_points;
    std::optional<Point> m_floor;
    Lookup m_lookup;
};

/// Round binary numbers from `lowest` up to but not including `highest`, such as 4, 5, 6, 7, 8, 10, 12 for 4 steps.
std::vector<std::uint64_t> capacityGrid(std::uint64_t lowest, std::uint64_t highest, unsigned stepsPerOctave);

} // namespace cachescope
