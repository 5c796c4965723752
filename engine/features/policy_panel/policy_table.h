#pragma once

#include "engine/curves/capacity_search.h"
#include "engine/session/results/scene.h"

namespace cachescope {

/// One policy at one capacity.
struct Figure
{
    double hitRate = 0;
    Tally misses;
    /// Interpolated or sampled.
    bool isEstimate = false;

    /// "94.8%" or "≈94.8%"
    std::string text(int decimals = 1) const;
};

std::optional<Figure> figureOf(const Subject& subject, const MissCurve& curve, std::uint64_t capacity);
std::optional<Figure> figureOf(const Subject& subject, const Policy& policy, std::uint64_t capacity);
/// With unlimited memory.
std::optional<Figure> floorFigureOf(const Subject& subject);

/// The change from one figure to another.
struct Difference
{
    /// Of hit rate, from -1 to 1.
    double hitRate = 0;
    /// In the scene's metric.
    double misses = 0;
    bool isEstimate = false;
    /// The later miss rate as a multiple of the earlier, unless that is 0. It holds between traces of any lengths.
    std::optional<double> missRatio = {};

    static std::optional<Difference> between(const std::optional<Figure>& from, const std::optional<Figure>& to,
                                             Metric metric);
    /// In percentage points: "+2.7", "≈−0.4".
    std::string pointsText(bool withSign) const;
    std::string missesText(Metric metric) const;
    /// Of the miss rate: "−5.8%", "×3.2".
    std::string ratioText() const;
};

/// Whatever is not known yet is empty.
struct PolicyRow
{
    Policy policy;
    PerMarker<std::optional<Figure>> figures = {};
    /// At A, up to the scale's bar.
    std::optional<Difference> gap = {};
    /// The second trace of a comparison.
    PerMarker<std::optional<Figure>> compared = {};
    PerMarker<std::optional<Difference>> change = {};
    std::optional<CapacitySearch> needs = {};
    /// At A.
    std::optional<std::chrono::duration<double>> meanAccessTime = {};
    /// Into the cache, at A.
    std::optional<Tally> written = {};
    /// Its misses at A as a share of those of the worst policy shown. Only policyRowsOf() sets it.
    double shareOfWorst = 0;
};

/// Whether compared traces differ in length so much that their counts of misses say little about the cache.
bool differInLength(const Scene& scene);

PolicyRow policyRowOf(const Scene& scene, const Policy& policy);
std::vector<PolicyRow> policyRowsOf(const Scene& scene);

/// Enough decimals to tell the hit rates apart: 1, or 2 and 3 as they near 100%.
int decimalsFor(const std::vector<PolicyRow>& rows);

/// A few plain sentences that the numbers support.
std::string summaryOf(const Scene& scene);

} // namespace cachescope
