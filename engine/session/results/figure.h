#pragma once

#include "engine/session/results/scene.h"

namespace cachescope {

/// The hit rate of one policy at one capacity.
struct Figure
{
    double hitRate = 0;
    Tally misses;
    /// Whether the figure is interpolated, drafted or from a sample.
    bool isEstimate = false;

    /// "94.8%" or "≈94.8%"
    std::string text(int decimals = 1) const;
};

std::optional<Figure> figureOf(const Subject& subject, const MissCurve& curve, std::uint64_t capacity);
std::optional<Figure> figureOf(const Subject& subject, const Policy& policy, std::uint64_t capacity);
/// The hit rate with unlimited memory.
std::optional<Figure> floorFigureOf(const Subject& subject);

/// The change from one figure to another.
struct Difference
{
    /// The change in hit rate, from -1 to 1.
    double hitRate = 0;
    /// The change in misses, in the scene's metric.
    double misses = 0;
    bool isEstimate = false;
    /// The later miss rate as a multiple of the earlier, unless that is 0. It holds between traces of any lengths.
    std::optional<double> missRatio = {};

    static std::optional<Difference> between(const std::optional<Figure>& from, const std::optional<Figure>& to,
                                             Metric metric);
    /// In percentage points: "+2.7", "≈−0.4".
    std::string pointsText(bool withSign) const;
    std::string missesText(Metric metric) const;
    /// The relative change in the miss rate: "−5.8%", "×3.2".
    std::string ratioText() const;
};

} // namespace cachescope
