#pragma once

#include "ui/charts/charts.h"

#include <QSize>

namespace cachescope {

enum class ExportFormat : std::uint8_t { Png, Svg, Pdf, Csv, Callgrind };

inline constexpr std::array allExportFormats{ExportFormat::Png, ExportFormat::Svg, ExportFormat::Pdf, ExportFormat::Csv,
                                             ExportFormat::Callgrind};
inline constexpr QSize defaultExportSize(1920, 1200);
inline constexpr int smallestExportSide = 200;
inline constexpr int largestExportSide = 10'000;

QString suffixOf(ExportFormat format);
inline bool isText(ExportFormat format)
{
    return format == ExportFormat::Csv || format == ExportFormat::Callgrind;
}

struct ChartSwitch
{
    const char* text;
    const char* explanation;
    bool ChartOptions::*option;
};

/// Something that is shown or exported. The tabs, the cards and every export follow the table of these.
struct Exhibit
{
    enum class Kind : std::uint8_t { Dashboard, Report, Processor, Steps, Chart, Table };

    /// Its file's name, without the suffix.
    std::string_view name;
    std::string_view title;
    Kind kind = Kind::Chart;
    /// Where the window shows it.
    std::string_view tab = {};
    /// What it needs beyond the curves and the working set. A saved analysis holds only the processor's and the TTLs'.
    const Topic* topic = nullptr;
    /// Without a topic: whether a saved analysis holds it. If unset, any policy's curve is enough.
    bool (*isInSaved)(const Subject&) = nullptr;
    std::string (*csv)(const Scene&, const ChartOptions&) = nullptr;
    std::string (*callgrind)(const Scene&) = nullptr;

    ChartMaker chart = nullptr;
    /// For screen readers.
    const char* cardName = "";
    Zoom ChartOptions::*zoom = &ChartOptions::timeZoom;
    std::vector<ChartSwitch> switches = {};
    /// If set: why it means nothing for these traces, or nothing.
    std::string (*whyNot)(const Scene&) = nullptr;

    bool supports(ExportFormat format) const;
    /// Whether it means anything for these traces.
    bool appliesTo(const Scene& scene) const { return !whyNot || whyNot(scene).empty(); }
    /// Whether the scene has all that it shows, at least as an estimate.
    bool isAvailable(const Scene& scene) const;
};

std::span<const Exhibit> allExhibits();
/// Throws UsageError, listing the names, if there is none.
const Exhibit& exhibitNamed(std::string_view name);

struct ExportChoice
{
    const Exhibit* exhibit = nullptr;
    ExportFormat format = ExportFormat::Png;
    QSize size = defaultExportSize;
};

} // namespace cachescope
