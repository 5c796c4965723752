#pragma once

#include "engine/features/overview/overview_tables.h"
#include "engine/features/programs/processor_findings.h"
#include "ui/charts/chart_spec.h"
#include "ui/common/policy_pens.h"

namespace cachescope {

/// How the charts are drawn. None of it changes a number.
struct ChartOptions
{
    bool showsReuseTime = false;
    bool logDistance = true;
    bool logAccesses = false;
    bool logCapacity = true;
    bool logMissRate = false;
    bool logWorkingSet = false;
    /// The hit rate's chart then shows the miss rate, since that is what spans decades.
    bool logTimeline = false;
    bool logHeat = true;
    bool showsClockTime = false;
    bool logWaysMissRate = false;
    bool logOwnReuses = false;
    bool showsWholeRange = false;
    /// The switches that the user has set. The data decides some of the others.
    std::vector<bool ChartOptions::*> chosenSwitches;
    ProcessorChoice processor;
    /// The row that is selected in the policy table.
    std::optional<Policy> chosenPolicy;
    /// The row or the legend's entry under the pointer.
    std::optional<Policy> hoveredPolicy;

    Zoom histogramZoom;
    Zoom capacityZoom;
    /// Shared by all charts over time.
    Zoom timeZoom;
    Zoom waysZoom;
    Zoom ownReuseZoom;
    Zoom ttlZoom;

    void choose(bool ChartOptions::*option, bool isOn);
    bool isChosen(bool ChartOptions::*option) const;
    void suitTo(const Scene& scene);
    ReuseMeasure measure() const { return showsReuseTime ? ReuseMeasure::Time : ReuseMeasure::Distance; }
    void resetZooms() { histogramZoom = capacityZoom = timeZoom = waysZoom = ownReuseZoom = ttlZoom = std::nullopt; }
    bool operator==(const ChartOptions&) const = default;
};

struct ChartContext
{
    const Scene& scene;
    const ChartOptions& options;
    const Theme& theme;

    /// "A 32 KiB"
    QString markerLabel(std::size_t marker) const;
    /// What to show where a result is missing.
    QString waitingText() const;
    QString processorWaitingText() const;
    void addComparisonLegend(Plot& plot) const;
    /// For a chart of one policy: the selected one, or else the likeliest to be in use. Nothing if none is shown.
    std::optional<Policy> chosenPolicy() const;
    PolicyPens pens() const { return {theme, scene.policies()}; }
    /// The shown policy that is hovered, or else selected.
    std::optional<Policy> policyInFront() const;
    /// The shown policies, with the one that ends up on top last.
    std::vector<Policy> drawingOrder() const;
    /// A policy's line for one of the traces, without its points. It fades if another is in front.
    Series lineOf(const Policy& policy, const Subject& subject) const;
    LegendEntry legendOf(const Policy& policy) const;
    Axis capacityAxis() const;
    void addCapacityGuides(ChartSpec& spec) const;
};

/// In bytes wherever the trace has them.
Axis amountAxis(const QString& quantity, const Scale& scale);
/// In a comparison, the first trace is dashed.
Qt::PenStyle styleOf(const Subject& subject);

/// The slider stop nearest to a place on the capacity axis, or past the last stop, the place itself.
std::uint64_t capacityNear(const Scene& scene, double value);

using ChartMaker = ChartSpec (*)(const ChartContext&);

ChartSpec histogramChart(const ChartContext& context);
ChartSpec curvesChart(const ChartContext& context);
ChartSpec workingSetChart(const ChartContext& context);
ChartSpec hitRateChart(const ChartContext& context);
ChartSpec heatMapChart(const ChartContext& context);
ChartSpec missCausesChart(const ChartContext& context);
ChartSpec ttlChart(const ChartContext& context);
ChartSpec sweepChart(const ChartContext& context);
ChartSpec waysChart(const ChartContext& context);
ChartSpec ownReuseChart(const ChartContext& context);

/// The lowest positive and the highest y of the series, within the x axis's range.
Interval visibleValues(const Plot& plot);
/// Makes the y axis one of shares that fits those values.
void coverShares(Plot& plot, const QString& title, bool logarithmic);

} // namespace cachescope
