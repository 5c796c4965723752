#pragma once

#include "engine/curves/totals.h"
#include "engine/reading/trace/excerpt.h"

namespace cachescope {

/// Builds Belady's curve for every capacity in items, in steps that can run in parallel and be stopped at any time. A
/// band is a range of capacities. A pass over the whole trace cuts a band in two, and gives an exact point at the cut.
/// A band with few enough reuses is solved in memory instead.
class OptimalCurveBuilder
{
public:
    struct HitSet;

    /// The capacities above that of `low`, up to and including that of `high`. Both are null in the first band, which
    /// stands for all capacities.
    struct Band
    {
        std::shared_ptr<const HitSet> low;
        std::shared_ptr<const HitSet> high;
        std::uint64_t id = 0;
    };

    struct Step
    {
        std::uint64_t bandId = 0;
        std::vector<Band> parts;
        std::optional<MissCurve::Point> point;
        /// The misses at the capacities from `firstSolved` on.
        std::uint64_t firstSolved = 0;
        std::vector<Tally> solved;
    };

    /// `largestBand` is the most reuses to solve in memory at once. Larger bands take fewer passes.
    OptimalCurveBuilder(Excerpt excerpt, const Totals& totals, std::uint64_t largestBand);
    /// The `largestBand` at which all threads together use `perAccess` bytes for each access of the excerpt, or a third
    /// of the memory limit if that is less.
    static std::uint64_t largestBandFor(const Excerpt& excerpt, Bytes perAccess);

    /// The bands still to do, the newest last. Taking the newest first keeps few hit sets alive.
    const std::vector<Band>& pending() const { return m_pending; }
    /// The work for one band. It needs nothing of the builder, and may run on any thread.
    std::function<Step(const std::stop_token&)> job(const Band& band) const;
    /// Does nothing if the step has been applied before.
    void apply(const Step& step);
    /// The exact points so far.
    const std::vector<MissCurve::Point>& points() const { return m_points; }

    /// The finished curve. Call it only when pending() is empty.
    std::shared_ptr<const StepCurve> curve();

private:
    std::shared_ptr<const Excerpt> m_excerpt;
    Totals m_totals;
    std::uint64_t m_largestBand;
    std::vector<Band> m_pending{1};
    std::uint64_t m_lastId = 0;
    /// Indexed by capacity. The value `unchanged` means "as at the capacity below".
    std::vector<std::uint64_t> m_misses;
    std::vector<std::uint64_t> m_missedBytes;
    std::vector<MissCurve::Point> m_points;
    std::shared_ptr<const StepCurve> m_curve;
};

} // namespace cachescope
