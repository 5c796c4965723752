// The parts that any chart of reuse distances is made of.

#pragma once

#include "engine/features/overview/histogram.h"
#include "ui/charts/charts.h"

namespace cachescope {

struct NamedHistogram
{
    QString name;
    ReuseHistogram counts;
    bool isSampled;
};

/// What a read-out says of the hits among a bar's accesses.
enum class HitsInReadout : std::uint8_t { Nothing, AtCapacityA, AtEachSize };

/// Sets the axis up to cover at least `least`, and gives the place of the bar for first uses, apart at its end.
Interval layOutHistogramAxis(Axis& axis, Interval least, Zoom zoom, const std::vector<NamedHistogram>& histograms);
/// The legend must have its entries for the reuses already. In a comparison the bars are the second trace, and the
/// first is an outline over them.
void addHistogramBars(Plot& plot, const std::vector<NamedHistogram>& histograms, Interval firstUses,
                      const QColor& otherColor, const Theme& theme);
Readout histogramReadout(double x, const Axis& axis, const std::vector<NamedHistogram>& histograms, const Theme& theme,
                         HitsInReadout hits);

} // namespace cachescope
