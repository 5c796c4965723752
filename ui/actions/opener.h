#pragma once

#include "ui/actions/loss_guard.h"
#include "ui/common/banner.h"
#include "ui/state/settings.h"

namespace cachescope {

struct Example
{
    /// What the example helps with. Those of one job follow each other.
    QString job;
    QString title;
    QString description;
    std::function<void()> open;
};

/// Every way of opening a trace, and what to offer when one fails.
class Opener : public QObject
{
    Q_OBJECT

public:
    /// Dialogs belong to `window`.
    Opener(Document& document, Settings& settings, Banner& messages, LossGuard& guard, QWidget* window);

    /// Opens the trace, or with `isForComparison` sets it beside the open one. Asks first if that would lose work.
    void start(const OpenRequest& request, bool isForComparison);
    /// With the import choices that the file had last time.
    void openFile(const QString& path);
    void compareWithFile(const QString& path);
    /// Two files at once are compared.
    void openFiles(const QStringList& paths);

    void chooseAndOpen();
    void chooseAndOpenWithOptions();
    void chooseAndFollow();
    void chooseAndCompare();
    void chooseAndLoadPlugin();
    void changeImportOptions();

    void paste();

    std::vector<Example> examples();
    std::vector<RecentFile> recentFiles() const { return m_settings.recentFiles(); }
    void clearRecentFiles();

signals:
    void recentFilesChanged();

private:
    void chooseFile(const QString& title, const std::function<void(const QString&)>& use);
    OpenRequest requestFor(const QString& path) const;
    OpenRequest comparisonRequestFor(const QString& path, const ReadOptions& first) const;
    void askForOptions(const OpenRequest& request, bool isForComparison, const std::vector<Choice>& choices = {});

    void startBoth(const OpenRequest& before, const OpenRequest& after);
    void explainRefusal(const OpenRequest& request, const Failure& failure, bool wasForComparison);

    Document& m_document;
    Settings& m_settings;
    Banner& m_messages;
    LossGuard& m_guard;
    QWidget* m_window;
};

/// The options of a comparison's second trace: its own, but for the first one's idea of what counts as an access.
ReadOptions optionsForComparison(ReadOptions own, const ReadOptions& first);
/// An open trace's options, with no choice of operations left to the window's default for recordings.
ReadOptions optionsAsRead(const TraceInfo& info);

} // namespace cachescope
