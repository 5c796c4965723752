#include "ui/features/programs/own_reuse_chart.h"

#include "engine/features/programs/line_histogram.h"
#include "engine/features/programs/processor_findings.h"
#include "ui/common/text.h"
#include "ui/features/overview/histogram_bars.h"
#include "ui/features/programs/miss_tables.h"

namespace cachescope {

ChartSpec ownReuseChart(const ChartContext& context)
{
    const auto& [scene, options, theme] = context;
    const auto findings = ProcessorFindings::of(scene, options.choices.get<ProcessorChoice>());
    ChartSpec spec;
    Plot& plot = spec.plot;
    spec.title = "Reuse distances";
    std::vector<NamedHistogram> histograms;
    for (const Subject& subject : scene.subjects()) {
        const auto reuses = findings ? findings->reusesIn(histograms.size()) : std::nullopt;
        if (reuses)
            histograms.push_back({scene.isComparison() ? toQt(subject.name()) : "References", lineHistogram(*reuses),
                                  findings->answers()[histograms.size()].areReusesDrafted});
    }
    if (!findings || histograms.size() < scene.subjects().size()) {
        plot.placeholder = findings && findings->isCulpritOmitted() ? "One of the two analyses did not keep this row."
                                                                    : context.waitingText(processorReuseTopic);
        return spec;
    }
    if (const std::optional<Culprit>& culprit = findings->culprit())
        spec.title = "Reuse of " + toQt(culprit->title());
    const bool isDrafted = std::ranges::any_of(findings->answers(), &ProcessorAnswers::areReusesDrafted);
    spec.title += coverageSuffix(isDrafted ? Coverage::Draft : Coverage::Exact);
    if (histograms.front().counts.accesses + histograms.back().counts.accesses == 0) {
        plot.placeholder = isDrafted ? "Computing…" : "This makes no references to the first data cache.";
        return spec;
    }

    plot.x.title = "Reuse distance (bytes)";
    plot.x.scale = Axis::Scale::LogFromZero;
    plot.x.format = Axis::Format::Bytes;
    plot.x.unitSize = static_cast<double>(findings->answers().back().reuses->line.count());
    for (const Level level : {Level::D1, Level::L1, Level::L2, Level::LL}) {
        if (const std::optional<Geometry>& geometry = findings->latest().processor.levels[level])
            spec.guides.push_back({Qt::Vertical, static_cast<double>(geometry->size().count()) / plot.x.unitSize,
                                   toQt(nameOf(level == Level::D1 ? Level::L1 : level)), std::nullopt});
    }
    const Interval firstUses = layOutHistogramAxis(plot.x, {0, spec.guides.empty() ? 2 : 2 * spec.guides.front().value},
                                                   options.zoom(ownReuseAxis), histograms);
    std::erase_if(spec.guides, [&](const Guide& guide) { return guide.value > plot.x.lastOrdinary; });
    plot.legend = {{"Reuses", theme.hit, LegendEntry::Mark::Box}};
    addHistogramBars(plot, histograms, firstUses, theme.hit, theme);
    coverShares(plot, "Share of references", options.isOn(logOwnReuses));
    spec.readout = [axis = plot.x, histograms, colors = theme](QPointF at) {
        return histogramReadout(at.x(), axis, histograms, colors, HitsInReadout::AtEachSize);
    };
    return spec;
}

} // namespace cachescope
