#pragma once

#include "ui/common/banner.h"
#include "ui/export/exhibits.h"
#include "ui/state/settings.h"

#include <QThreadPool>

namespace cachescope {

/// The window's exports and saves. Files are encoded and written in the background, and appear whole or not at all.
class Exporter : public QObject
{
    Q_OBJECT

public:
    /// Dialogs belong to `window`.
    Exporter(Document& document, Settings& settings, Banner& messages, QWidget* window);

    void askAndExport();
    void askAndExportReport();
    void askAndExportCallgrind();
    void askAndSaveAnalysis();
    void askAndSaveRecording();

    /// An empty path means the clipboard. If the exhibit has not been computed yet, this waits for it.
    void deliver(const ExportChoice& choice, const QString& path);
    void saveAnalysis(const QString& path);

signals:
    /// An export waits for something that no visible tab has asked for, or no longer does.
    void needsEverything(bool isNeeded);
    void finished(const QString& message);

private:
    struct Pending
    {
        ExportChoice choice;
        QString path;
        /// If so, the exhibit is only waited for.
        bool isAnalysis = false;
    };

    void askForPath(const QString& title, const QString& stem, const QString& suffix,
                    const std::function<void(const QString&)>& use);
    void enqueue(const Pending& pending, const Scene& scene);
    void deliverIfReady();
    void deliverNow(const Pending& pending, const Scene* scene);
    void fail(const QString& message);
    void copy(const ExportChoice& choice, const Scene& scene);
    void writeAnalysis(const QString& path, const Scene& scene);
    void write(const QString& path, const std::function<std::string()>& content);
    void writeWith(const QString& path, const std::function<void(const std::string& file)>& writeTo);

    Document& m_document;
    Settings& m_settings;
    Banner& m_messages;
    QWidget* m_window;
    std::vector<Pending> m_pending;
    /// One export's success must not hide another's failure.
    bool m_isShowingWait = false;
    /// Not the global pool: Qt hands large fills to that and waits, so exports there would block the window's painting.
    QThreadPool m_pool;
};

} // namespace cachescope
