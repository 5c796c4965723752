#pragma once

#include "ui/common/banner.h"
#include "ui/export/exhibit.h"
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
    /// Asks only for the file, whose name is offered as the trace's and then `stem`.
    void askAndExportAs(const QString& title, const QString& stem, const ExportChoice& choice);
    void askAndSaveAnalysis();
    /// Saves a trace that only its producer holds. `saved` is called once the file is whole.
    void askAndSaveProduced(
        const std::shared_ptr<const TraceProducer>& producer, const std::function<void()>& saved = [] {});

    /// An empty path means the clipboard. If the exhibit has not been computed yet, this waits for it.
    void deliver(const ExportChoice& choice, const QString& path);
    void saveAnalysis(const QString& path);
    /// The exports and saves that wait for their data to be computed.
    std::size_t waitingExports() const { return m_pending.size(); }
    void dropWaitingExports();

signals:
    /// What the waiting exports need computed, whether or not the window shows it.
    void needsTopics(const cachescope::Topics& topics);
    void finished(const QString& message);

private:
    struct Pending
    {
        /// With no exhibit, an analysis is saved.
        ExportChoice choice;
        QString path;
        Topics topics = {};
        /// Set if work on a gradual topic begins only for this export, which would otherwise show its roughest form.
        bool waitsUntilIdle = false;

        bool isReady(const Scene& scene) const;
    };

    void askForPath(const QString& title, const QString& stem, const QString& suffix,
                    const std::function<void(const QString&)>& use);
    void enqueue(Pending pending, const Scene& scene);
    void announceTopics();
    void deliverIfReady();
    void deliverNow(const Pending& pending, const Scene* scene);
    void fail(const QString& message);
    void copy(const ExportChoice& choice, const Scene& scene);
    void writeAnalysis(const QString& path, const Scene& scene);
    void write(const QString& path, const std::function<std::string()>& content);
    void writeWith(
        const QString& path, const std::function<void(const std::string& file)>& writeTo,
        const std::function<void()>& written = [] {});

    Document& m_document;
    Settings& m_settings;
    Banner& m_messages;
    QWidget* m_window;
    std::vector<Pending> m_pending;
    /// Whether the banner still says that an export waits. One export's success must not hide another's failure.
    bool m_isShowingWait = false;
    /// Not the global pool: Qt hands large fills to that and waits, so exports there would block the window's painting.
    QThreadPool m_pool;
};

} // namespace cachescope
