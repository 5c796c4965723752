#pragma once

#include "ui/charts/charts.h"

#include <QSize>

class QWidget;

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

class Document;
class PagePainter;

/// A button in a chart's card that sets a switch.
struct SwitchButton
{
    const char* text;
    const char* explanation;
    const ChartSwitch* chartSwitch;
};

/// How the window shows a chart.
struct CardStyle
{
    /// The chart's name for screen readers.
    const char* name = "";
    ZoomedAxis axis = axes::time;
    std::vector<SwitchButton> buttons = {};
    /// Makes the controls under the chart, if it has any.
    QWidget* (*makeFooter)(Document&) = nullptr;
    /// Follows a drag of the chart's Guide::ownMarker.
    void (*dragOwnMarker)(Document&, double value, bool isMoving) = nullptr;
};

/// Something that is shown or exported: a chart, a page or a table. Each feature brings its own.
struct Exhibit
{
    /// What a picture of the exhibit is laid out on.
    enum class Sheet : std::uint8_t { Figure, Wide, A4 };
    /// Which exports from the command line include the exhibit, beside those that name it.
    enum class Inclusion : std::uint8_t { ByDefault, WithAll, OnlyByName };

    /// The name of its file, without the suffix.
    std::string_view name;
    std::string_view title;
    Inclusion inclusion = Inclusion::WithAll;
    /// What the exhibit cannot be shown without.
    Topics topics = {};
    /// What a picture of the exhibit also shows, if that can be had.
    Topics extraTopics = {};
    /// If set, the topics of the features' remarks on the Overview are added to `extraTopics`.
    bool showsOverviewRemarks = false;

    /// An exhibit with a chart or a page has pictures. The others are tables.
    ChartMaker chart = nullptr;
    CardStyle card = {};
    void (*page)(PagePainter&) = nullptr;
    Sheet sheet = Sheet::Figure;
    /// The line of settings under a chart's title. If unset, Scene::settings().
    std::string (*caption)(const Scene&) = nullptr;
    std::string (*footnote)(const Scene&) = nullptr;

    std::string (*csv)(const Scene&, const ChartOptions&) = nullptr;
    std::string (*callgrind)(const Scene&) = nullptr;
    /// What that format also holds, if it can be had.
    const Topic* callgrindTopic = nullptr;

    /// What the user must do in the window before this can be exported, or nothing.
    std::string (*whatToDoFirst)(const Scene&) = nullptr;
    /// For an export with no window: makes that choice in the user's place, from the results so far.
    void (*chooseForUser)(const Subject&, View&) = nullptr;
    /// For an export with no window: throws UsageError if the file would not be of what the options ask for.
    void (*checkOptions)(const Scene&, const ChartOptions&) = nullptr;

    bool supports(ExportFormat format) const;
    /// All that must be computed for that format.
    Topics topicsFor(ExportFormat format) const;
    /// Whether the exhibit means anything for the scene's traces.
    bool appliesTo(const Scene& scene) const;
    /// The first of `topics` that does not apply to the scene, or that the scene lacks. Null if there is none.
    const Topic* missingTopic(const Scene& scene) const;
    bool isAvailable(const Scene& scene) const { return !missingTopic(scene); }
};

/// The exhibits of all features. ui/features/feature_table.cpp lists them.
std::span<const Exhibit> allExhibits();
/// Each switch of any exhibit's chart, once.
std::vector<const ChartSwitch*> allSwitches();
/// Throws UsageError, listing the names, if there is none.
const Exhibit& exhibitNamed(std::string_view name);

struct ExportChoice
{
    const Exhibit* exhibit = nullptr;
    ExportFormat format = ExportFormat::Png;
    QSize size = defaultExportSize;
};

} // namespace cachescope
