#pragma once

#include "ui/charts/chart_options.h"
#include "ui/charts/chart_spec.h"
#include "ui/common/policy_pens.h"

namespace cachescope {

/// All that a chart is made from.
struct ChartContext
{
    const Scene& scene;
    const ChartOptions& options;
    const Theme& theme;

    /// "A 32 KiB"
    QString markerLabel(std::size_t marker) const;
    /// What to show where the topic's result is missing: that it is being computed, or why it will not come.
    QString waitingText(const Topic& topic) const;
    void addComparisonLegend(Plot& plot) const;
    /// For a chart of one policy: the selected one, or else the likeliest to be in use. Nothing if none is shown.
    std::optional<Policy> chosenPolicy() const;
    PolicyPens pens() const { return {theme, scene.policies()}; }
    /// The shown policy that is hovered, or else selected.
    std::optional<Policy> policyInFront() const;
    /// The shown policies, with the one that ends up on top last.
    std::vector<Policy> drawingOrder() const;
    /// A policy's line for one of the traces, without its points. The line fades if another policy is in front.
    Series lineOf(const Policy& policy, const Subject& subject) const;
    LegendEntry legendOf(const Policy& policy) const;
    Axis capacityAxis() const;
    void addCapacityGuides(ChartSpec& spec) const;
};

/// An axis of capacities or distances, in bytes wherever the trace has them.
Axis amountAxis(const QString& quantity, const Scale& scale);
/// In a comparison, the first trace is dashed.
Qt::PenStyle styleOf(const Subject& subject);

/// The slider stop nearest to a place on the capacity axis, or past the last stop, the place itself.
std::uint64_t capacityNear(const Scene& scene, double value);

using ChartMaker = ChartSpec (*)(const ChartContext&);

/// The lowest positive and the highest y of the series, within the x axis's range.
Interval visibleValues(const Plot& plot);
/// Makes the y axis one of percentages that fits the visible values.
void coverShares(Plot& plot, const QString& title, bool logarithmic);

} // namespace cachescope
