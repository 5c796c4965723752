#pragma once

#include "ui/charts/charts.h"

#include <QSize>

namespace cachescope {

enum class ExportFormat : std::uint8_t { Png, Svg, Pdf, Csv };

inline constexpr std::array allExportFormats{ExportFormat::Png, ExportFormat::Svg, ExportFormat::Pdf,
                                             ExportFormat::Csv};
inline constexpr QSize defaultExportSize(1920, 1200);
inline constexpr int smallestExportSide = 200;
inline constexpr int largestExportSide = 10'000;

QString suffixOf(ExportFormat format);

/// Something that can be exported.
struct Exhibit
{
    enum class Kind : std::uint8_t { Dashboard, Chart, Report, Policies, HotSpots, Companions };

    /// Its file's name, without the suffix.
    std::string_view name;
    std::string_view title;
    Kind kind;
    ChartId chart = ChartId::Curves;

    bool supports(ExportFormat format) const;
    /// Asks for whatever it needs beyond the three main charts.
    void addNeeds(View& view) const;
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

std::string csvFile(const Exhibit& exhibit, const Scene& scene, const ChartOptions& options);

} // namespace cachescope
