#include "ui/actions/exporter.h"

#include "engine/core/atomic_file.h"
#include "engine/core/text.h"
#include "engine/session/messages/saved_limits.h"
#include "engine/session/saving/saved_analysis.h"
#include "ui/common/background.h"
#include "ui/dialogs/export_dialog.h"
#include "ui/export/rendering.h"

#include <QApplication>
#include <QClipboard>
#include <QFileDialog>
#include <QMimeData>
#include <QRegularExpression>

namespace cachescope {

Exporter::Exporter(Document& document, Settings& settings, Banner& messages, QWidget* window)
    : m_document(document)
    , m_settings(settings)
    , m_messages(messages)
    , m_window(window)
{
    // One at a time, so that they finish in order and only one large image is in memory.
    m_pool.setMaxThreadCount(1);
    connect(&document, &Document::changed, this, &Exporter::deliverIfReady, Qt::QueuedConnection);
    connect(&document, &Document::opened, this, [this] {
        if (const std::size_t dropped = std::exchange(m_pending, {}).size(); dropped > 0) {
            const QString what =
                dropped == 1 ? "The export that was waiting was" : "The exports that were waiting were";
            m_messages.post(Banner::Level::Warning, what + " not made, since another trace was opened.");
            announceTopics();
        }
    });
}

void Exporter::askAndExport()
{
    const auto scene = m_document.scene();
    if (!scene)
        return;
    ExportChoice last{allExhibits().data(), ExportFormat::Png,
                      m_settings.value("export/size", defaultExportSize).toSize()};
    for (const Exhibit& exhibit : allExhibits())
        last.exhibit = m_settings.value("export/view") == toQt(exhibit.name) ? &exhibit : last.exhibit;
    for (const ExportFormat format : allExportFormats)
        last.format = m_settings.value("export/format") == suffixOf(format) ? format : last.format;

    auto* dialog = new ExportDialog(*scene, last, m_window);
    connect(dialog, &QDialog::finished, this, [this, dialog](int result) {
        if (result == QDialog::Rejected)
            return;
        const ExportChoice choice = dialog->choice();
        m_settings.setValue("export/view", toQt(choice.exhibit->name));
        m_settings.setValue("export/format", suffixOf(choice.format));
        m_settings.setValue("export/size", choice.size);
        if (result == ExportDialog::copied)
            return deliver(choice, {});
        askAndExportAs("Export", '-' + toQt(choice.exhibit->name), choice);
    });
    dialog->open();
}

void Exporter::askAndExportAs(const QString& title, const QString& stem, const ExportChoice& choice)
{
    askForPath(title, stem, suffixOf(choice.format), [this, choice](const QString& path) { deliver(choice, path); });
}

void Exporter::askAndSaveProduced(const std::shared_ptr<const TraceProducer>& producer,
                                  const std::function<void()>& saved)
{
    askForPath("Save " + capitalized(std::string(producer->noun())), {}, toQt(producer->suffix().substr(1)),
               [this, producer, saved](const QString& path) {
                   writeWith(
                       path, [producer](const std::string& file) { producer->save(file); }, saved);
               });
}

void Exporter::askAndSaveAnalysis()
{
    askForPath("Save Analysis", {}, toQt(savedAnalysisSuffix.substr(1)),
               [this](const QString& path) { saveAnalysis(path); });
}

void Exporter::askForPath(const QString& title, const QString& stem, const QString& suffix,
                          const std::function<void(const QString&)>& use)
{
    const auto scene = m_document.scene();
    if (!scene)
        return;
    const QString traceName = toQt(scene->info().name)
                                  .remove(QRegularExpression("^[./]+"))
                                  .section('.', 0, 0)
                                  .replace(QRegularExpression("[/\\s]+"), "-")
                                  .left(60);
    auto* dialog = new QFileDialog(m_window, title, m_settings.value("folders/exports").toString(),
                                   QString("%1 files (*.%2)").arg(suffix.toUpper(), suffix));
    dialog->setAttribute(Qt::WA_DeleteOnClose);
    dialog->setAcceptMode(QFileDialog::AcceptSave);
    dialog->setDefaultSuffix(suffix);
    dialog->selectFile(traceName + stem + '.' + suffix);
    connect(dialog, &QFileDialog::fileSelected, this, [this, use](const QString& path) {
        m_settings.setValue("folders/exports", QFileInfo(path).path());
        use(path);
    });
    dialog->open();
}

void Exporter::deliver(const ExportChoice& choice, const QString& path)
{
    const auto scene = m_document.scene();
    if (!scene)
        return;
    m_messages.hide();
    if (const std::string first = choice.exhibit->whatToDoFirst ? choice.exhibit->whatToDoFirst(*scene) : "";
        !first.empty())
        return m_messages.post(Banner::Level::Note, toQt(first));
    enqueue({choice, path, choice.exhibit->topicsFor(choice.format)}, *scene);
}

bool Exporter::Pending::isReady(const Scene& scene) const
{
    const auto isSettled = [&](const Topic* topic) {
        return !topic->appliesTo(scene) || scene.covers(*topic) || scene.failureOf(*topic);
    };
    const bool isUncounted =
        scene.info().counts.census != Census::Exact && std::ranges::any_of(topics, &Topic::needsAccesses);
    if ((scene.isBusy() || isUncounted) && (waitsUntilIdle || !std::ranges::all_of(topics, isSettled)))
        return false;
    return !choice.exhibit || choice.exhibit->isAvailable(scene);
}

void Exporter::enqueue(Pending pending, const Scene& scene)
{
    const auto isNew = [&](const Topic* topic) { return !scene.view().asksFor(*topic); };
    const auto isMissing = [&](const Topic* topic) {
        return isNew(topic) && topic->appliesTo(scene) && !scene.covers(*topic);
    };
    pending.waitsUntilIdle =
        std::ranges::any_of(pending.topics, [&](const Topic* topic) { return topic->isGradual && isNew(topic); })
        || std::ranges::any_of(m_pending, &Pending::waitsUntilIdle);
    // An older export to the same place could finish later, and replace this one.
    std::erase_if(m_pending, [&](const Pending& older) { return older.path == pending.path; });
    m_pending.push_back(pending);
    if (m_pending.size() > 1 || pending.waitsUntilIdle || !pending.isReady(scene)
        || std::ranges::any_of(pending.topics, isMissing)) {
        m_isShowingWait = true;
        m_messages.post(Banner::Level::Note, "The export follows as soon as its data has been computed.");
        announceTopics();
    }
    deliverIfReady();
}

void Exporter::dropWaitingExports()
{
    m_pending.clear();
    if (std::exchange(m_isShowingWait, false))
        m_messages.hide();
    announceTopics();
}

void Exporter::announceTopics()
{
    Topics topics;
    for (const Pending& pending : m_pending)
        topics.insert(topics.end(), pending.topics.begin(), pending.topics.end());
    emit needsTopics(topics);
}

void Exporter::deliverIfReady()
{
    const auto scene = m_document.scene();

    // Until the plan is made, a picture could not say that its curves are still being refined.
    const bool isPlanning = scene && scene->first().results().isPlanning;
    const bool moreWillCome = m_document.isLoading() || (scene && scene->isBusy());
    std::vector<Pending> due;
    for (const Pending& pending : std::exchange(m_pending, {})) {
        const bool waits = isPlanning || (moreWillCome && !(scene && pending.isReady(*scene)));
        (waits ? m_pending : due).push_back(pending);
    }
    if (due.empty())
        return;
    if (m_pending.empty() && std::exchange(m_isShowingWait, false))
        m_messages.hide();
    announceTopics();
    for (const Pending& pending : due)
        deliverNow(pending, scene.get());
}

void Exporter::deliverNow(const Pending& pending, const Scene* scene)
{
    if (!scene)
        return fail("Nothing was exported. The trace was closed.");
    if (!pending.choice.exhibit)
        return writeAnalysis(pending.path, *scene);
    std::string lacks;
    for (const Subject& subject : scene->subjects())
        lacks = lacks.empty() ? whatSavedLacks(subject.results(), subject.view()) : lacks;
    if (const Topic* missing = pending.choice.exhibit->missingTopic(*scene)) {
        const ChartContext context{*scene, m_document.chartOptions(), Theme::light()};

        return fail("Nothing was exported. " + (lacks.empty() ? context.waitingText(*missing) : asSentence(lacks)));
    }
    if (!lacks.empty())
        m_messages.post(Banner::Level::Warning, "The export may have gaps. " + asSentence(lacks));
    try {
        if (pending.path.isEmpty())
            copy(pending.choice, *scene);
        else
            write(pending.path, prepareExport(pending.choice, *scene, m_document.chartOptions()));
    } catch (const std::bad_alloc&) {
        fail("There is not enough memory for a picture of that size.");
    }
}

void Exporter::fail(const QString& message)
{
    m_isShowingWait = false;
    m_messages.post(Banner::Level::Failure, message);
}

void Exporter::copy(const ExportChoice& choice, const Scene& scene)
{
    const auto clipping = std::make_shared<Clipping>();
    runInBackground(
        this, [clipping, make = prepareCopy(choice, scene, m_document.chartOptions())] { *clipping = make(); },
        [this, clipping](const std::optional<Failure>& failure) {
            if (failure)
                return fail(asSentence(failure->message));
            auto* data = new QMimeData;
            if (clipping->image.isNull()) {
                data->setText(clipping->text);
            } else {
                data->setImageData(clipping->image);
                data->setData("image/png", clipping->png);
            }
            QApplication::clipboard()->setMimeData(data);
            emit finished("Copied to the clipboard.");
        },
        &m_pool);
}

void Exporter::saveAnalysis(const QString& path)
{
    const auto scene = m_document.scene();
    if (!scene)
        return;
    m_messages.hide();
    // While a trace is being stored, no topic can add to what there is.
    if (m_document.isLoading() && !scene->first().results().isStreamed)
        writeAnalysis(path, *scene);
    else
        enqueue({{}, path, savedTopics()}, *scene);
}

void Exporter::writeAnalysis(const QString& path, const Scene& scene)
{
    if (scene.isComparison() || scene.first().results().isBusy())
        m_messages.post(Banner::Level::Note,
                        scene.isComparison()
                            ? "An analysis holds one trace: " + toQt(scene.first().name()) + '.'
                            : "The curves were still being refined; the file holds the points so far.");
    write(path, [scene] { return savedAnalysisText(scene.first().results(), scene.view()); });
}

void Exporter::write(const QString& path, const std::function<std::string()>& content)
{
    writeWith(path, [content](const std::string& file) { writeFileAtomically(file, content()); });
}

void Exporter::writeWith(const QString& path, const std::function<void(const std::string& file)>& writeTo,
                         const std::function<void()>& written)
{
    runInBackground(
        this,
        [file = QFile::encodeName(path).toStdString(), inputs = m_document.traces().inputPaths(), writeTo] {
            for (const std::string& input : inputs)
                requireNotInput(file, input);
            writeTo(file);
        },
        [this, path, written](const std::optional<Failure>& failure) {
            if (failure)
                return fail(asSentence(failure->message));
            emit finished("Saved " + path);
            written();
        },
        &m_pool);
}

} // namespace cachescope
