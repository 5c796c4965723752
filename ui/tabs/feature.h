#pragma once

#include "ui/export/exhibit.h"
#include "ui/state/settings.h"

namespace cachescope {

class Exporter;
class LossGuard;
class Opener;

/// A row of the table of tabs.
struct Tab
{
    /// Empty for a feature that has no tab.
    std::string_view title = {};
    const char* menuTitle = "";
    const char* shortcut = "";
    /// The exhibits on the page, by name. Their topics are computed while the tab is shown, and the tab is there only
    /// while the first applies.
    std::vector<std::string_view> exhibits = {};
    /// If unset, the page is a column of the exhibits' charts.
    QWidget* (*makePage)(Document&) = nullptr;
    bool showsPolicyPanel = true;
    /// For a tab that is there only on request: makes it apply. Its menu item then needs just an open trace.
    void (*request)(Document&, QWidget& page) = nullptr;
    /// Whether a trace that the user opens should be shown on this tab first.
    bool (*isFirstFor)(const TraceInfo&) = nullptr;
};

/// What a feature's menu items and widgets work with.
struct WindowParts
{
    QWidget& window;
    Document& document;
    Settings& settings;
    Opener& opener;
    Exporter& exporter;
    LossGuard& guard;
};

/// An item that a feature adds to the File menu.
struct FileAction
{
    enum class Group : std::uint8_t { Opening, Saving, Exporting };

    Group group;
    const char* title;
    const char* shortcut;
    void (*run)(const WindowParts&);
    /// If unset, the item is always enabled.
    bool (*applies)(const Document&) = nullptr;
    /// Set if the start page offers the action too.
    const char* startPageLabel = nullptr;
};

/// What a feature has to say beside the Overview's charts, in the window and on the pages that show them.
struct OverviewRemark
{
    /// The banner's name, for screen readers.
    const char* name = "";
    const Topic* topic = nullptr;
    /// A warning about the curves, or nothing. The window's banner leads to the feature's tab.
    std::string (*warning)(const Scene&) = nullptr;
    /// Paints the feature's section at the top of the report, if it has one. Says whether it did.
    bool (*paintInReport)(PagePainter&, QRectF& room) = nullptr;
    /// What that section also shows, if it can be had.
    const Topic* reportTopic = nullptr;
};

/// All that one feature adds to the window and to the exports. Only the exhibits are needed.
struct Feature
{
    std::vector<Exhibit> exhibits;
    Tab tab = {};
    std::vector<FileAction> fileActions = {};
    /// For the dialog that opens a trace: "Kind of file (*.suffix)".
    const char* fileFilter = nullptr;

    OverviewRemark remark = {};
    /// An exhibit that takes the histogram's place on the dashboard and in the report, wherever it applies.
    std::string_view inPlaceOfHistogram = {};

    /// Widgets that follow the document, and hide themselves while they do not apply: under the policy panel's
    /// capacities, among its controls for reading, and at the foot of the window.
    QWidget* (*makeSizeControls)(Document&) = nullptr;
    QWidget* (*makeReadingControls)(Document&) = nullptr;
    QWidget* (*makeBar)(const WindowParts&) = nullptr;

    void (*restoreSettings)(const Settings&, Document&) = nullptr;
    void (*storeSettings)(Settings&, const Document&) = nullptr;
};

/// For the members above that make a widget from the document.
template <typename Widget>
QWidget* makeWidget(Document& document)
{
    return new Widget(document);
}

/// In the order of their tabs. ui/features/feature_table.cpp lists them.
std::span<const Feature> allFeatures();

/// The features' warnings about the Overview's curves, for a footnote.
std::string overviewWarnings(const Scene& scene);

} // namespace cachescope
