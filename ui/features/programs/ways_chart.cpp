#include "ui/features/programs/ways_chart.h"

#include "engine/core/humanize.h"
#include "engine/features/programs/processor_findings.h"
#include "ui/common/text.h"
#include "ui/features/programs/miss_tables.h"

#include <bit>

namespace cachescope {
namespace {

struct WaysLine
{
    std::uint32_t ways;
    QString label;
    QColor color;
    bool isReal;
};

std::vector<WaysLine> waysLines(const Geometry& real, const Theme& theme)
{
    constexpr auto colors = std::to_array<QRgb>({0xd55e00, 0xe69f00, 0x009e73, 0x56b4e9, 0x0072b2, 0xcc79a7});
    std::vector<WaysLine> lines;
    for (std::uint32_t ways = 1; ways <= GeometrySweep::mostWays; ++ways) {
        if (ways == real.ways)
            lines.push_back({ways, toQt(counted(ways, "way")) + " (real)", theme.text, true});
        else if (std::has_single_bit(ways))
            lines.push_back(
                {ways, ways == 1 ? "1 way" : QString::number(ways), colors.at(std::countr_zero(ways)), false});
    }
    return lines;
}

QList<QPointF> missRatesOf(const GeometrySweep& sweep, std::uint32_t ways)
{
    QList<QPointF> points;
    for (std::size_t bits = 0; bits <= GeometrySweep::mostSetBits && sweep.references > 0; ++bits)
        points.append({static_cast<double>(sweep.geometry(bits, ways).size().count()),
                       MissCounts::ratio(sweep.missesOf(bits, ways), sweep.references)});
    return points;
}

/// From well below the real size to where more would change nothing.
Interval sizesWorthShowing(const std::vector<ProcessorAnswers>& subjects, const Geometry& real)
{
    const auto size = static_cast<double>(std::bit_floor(real.size().count()));
    Interval sizes{std::max(size / 16, static_cast<double>(real.line.count())), 8 * size};
    for (const ProcessorAnswers& answers : subjects) {
        const QList<QPointF> points = missRatesOf(*answers.sweep, 8);
        for (const QPointF point : points) {
            if (point.y() > 1.05 * points.back().y())
                sizes.high = std::max(sizes.high, 4 * point.x());
        }
    }
    return sizes;
}

bool isDrafted(const std::vector<ProcessorAnswers>& subjects)
{
    return std::ranges::any_of(subjects, &ProcessorAnswers::isSweepDrafted);
}

Readout waysReadout(const std::vector<ProcessorAnswers>& subjects, const std::vector<WaysLine>& lines, double size)
{
    Readout readout{isDrafted(subjects) ? "≈ Miss rate" : "Miss rate"};
    for (const WaysLine& line : lines) {
        const GeometrySweep& any = *subjects.back().sweep;
        const auto bits = static_cast<std::size_t>(
            std::clamp(std::round(std::log2(size / static_cast<double>(any.geometry(0, line.ways).size().count()))),
                       0.0, double{GeometrySweep::mostSetBits}));
        QStringList rates;
        for (const ProcessorAnswers& answers : subjects)
            rates.append(toQt(
                percent(MissCounts::ratio(answers.sweep->missesOf(bits, line.ways), answers.sweep->references), 2)));
        readout.rows.push_back(
            {toQt(any.geometry(bits, line.ways).describe(Level::D1)), rates.join(" → "), line.color});
    }
    return readout;
}

} // namespace

ChartSpec waysChart(const ChartContext& context)
{
    const auto& [scene, options, theme] = context;
    std::vector<ProcessorAnswers> subjects;
    std::ranges::transform(scene.subjects(), std::back_inserter(subjects), provisionalAnswersIn);
    ChartSpec spec;
    Plot& plot = spec.plot;
    spec.title = "Miss rate by size and ways";
    if (!subjects.front().sweep || !subjects.back().sweep) {
        plot.placeholder = context.waitingText(processorWaysTopic);
        return spec;
    }
    const Processor processor = processorOf(scene.view());
    const std::optional<Level> level = processor.firstDataLevel();
    if (!level || subjects.back().sweep->references == 0) {
        plot.placeholder = "No references reach a data cache.";
        return spec;
    }
    const Geometry real = processor.levels[*level].value_or(Geometry());
    spec.title = toQt(titleOf(*level)) + " by size and ways"
                 + coverageSuffix(isDrafted(subjects) ? Coverage::Draft : Coverage::Exact);
    plot.x.title = "Size";
    plot.x.scale = Axis::Scale::Log;
    plot.x.format = Axis::Format::Bytes;
    plot.x.cover(sizesWorthShowing(subjects, real), options.zoom(waysAxis));

    const std::vector<WaysLine> lines = waysLines(real, theme);
    for (const WaysLine& line : lines) {
        plot.legend.push_back({line.label, line.color});
        if (!line.isReal)
            plot.series.push_back(
                {line.color, missRatesOf(*subjects.back().sweep, line.ways), false, Qt::SolidLine, 1.5});
    }
    // Twice seven lines could not be read, so of the first trace there is only the real one.
    const std::uint32_t ways = std::min(real.ways, GeometrySweep::mostWays);
    if (scene.isComparison()) {
        plot.series.push_back({theme.text, missRatesOf(*subjects.front().sweep, ways), false, Qt::DashLine, 1.5});
        plot.legend.push_back({"Before, " + toQt(counted(ways, "way")), theme.text, LegendEntry::Mark::DashedLine});
    }
    if (ways == real.ways)
        plot.series.push_back({theme.text, missRatesOf(*subjects.back().sweep, ways), false, Qt::SolidLine, 2.4});
    coverShares(plot, "Miss rate", options.isOn(logWaysMissRate));
    spec.guides.push_back(
        {Qt::Vertical, static_cast<double>(real.size().count()), toQt(shortBytes(real.size())), std::nullopt});
    spec.readout = [subjects, lines](QPointF at) { return waysReadout(subjects, lines, at.x()); };
    return spec;
}

} // namespace cachescope
