#include "ui/actions/exporter.h"

#include "engine/core/atomic_file.h"
#include "engine/features/hot_spots/companions.h"
#include "engine/features/programs/recording/frames.h"
#include "engine/features/programs/recording/program.h"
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
            emit needsEverything(false);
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
        askForPath("Export", '-' + toQt(choice.exhibit->name), suffixOf(choice.format),
                   [this, choice](const QString& path) { deliver(choice, path); });
    });
    dialog->open();
}

void Exporter::askAndExportReport()
{
    askForPath("Export Report", "-report", "pdf", [this](const QString& path) {
        deliver({&exhibitNamed("report"), ExportFormat::Pdf}, path);
    });
}

void Exporter::askAndExportCallgrind()
{
    askForPath("Export for KCachegrind", {}, suffixOf(ExportFormat::Callgrind), [this](const QString& path) {
        deliver({&exhibitNamed("processor-misses"), ExportFormat::Callgrind}, path);
    });
}

void Exporter::askAndSaveRecording()
{
    if (const TraceSource* program = m_document.newestProgram())
        askForPath("Save Recording", {}, toQt(recordingSuffix.substr(1)),
                   [this, run = program->run](const QString& path) {
                       writeWith(path, [run](const std::string& file) { run->save(file); });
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
    if (choice.exhibit->topic == &companionsTopic && !scene->view().companionsOf)
        return m_messages.post(Banner::Level::Note, "First select a key under Hot spots.");
    enqueue({choice, path}, *scene);
}

void Exporter::enqueue(const Pending& pending, const Scene& scene)
{
    // An older one for the same place could finish later, and replace this one.
    std::erase_if(m_pending, [&](const Pending& older) { return older.path == pending.path; });
    m_pending.push_back(pending);
    if (m_pending.size() > 1 || !pending.choice.exhibit->isAvailable(scene)) {
        m_isShowingWait = true;
        m_messages.post(Banner::Level::Note, "The export follows as soon as its data has been computed.");
        emit needsEverything(true);
    }
    deliverIfReady();
}

void Exporter::deliverIfReady()
{
    const auto scene = m_document.scene();
    const auto isWorking = [](const Subject& subject) { return subject.results().isBusy(); };
    // Until the plan is made, a picture could not say that its curves are still being refined.
    const bool isPlanning = scene && scene->first().results().isPlanning;
    const bool moreWillCome =
        m_document.isLoading() || std::any_of(m_document.subjects().begin(), m_document.subjects().end(), isWorking);
    std::vector<Pending> due;
    for (const Pending& pending : std::exchange(m_pending, {})) {
        const bool waits = isPlanning || (moreWillCome && !(scene && pending.choice.exhibit->isAvailable(*scene)));
        (waits ? m_pending : due).push_back(pending);
    }
    if (!due.empty() && m_pending.empty()) {
        if (std::exchange(m_isShowingWait, false))
            m_messages.hide();
        emit needsEverything(false);
    }
    for (const Pending& pending : due)
        deliverNow(pending, scene.get());
}

void Exporter::deliverNow(const Pending& pending, const Scene* scene)
{
    if (!scene)
        return fail("Nothing was exported. The trace was closed.");
    if (pending.isAnalysis)
        return writeAnalysis(pending.path, *scene);
    std::string lacks;
    for (const Subject& subject : scene->subjects())
        lacks = lacks.empty() ? whatSavedLacks(subject.results(), subject.view()) : lacks;
    if (!pending.choice.exhibit->isAvailable(*scene)) {
        const ChartContext context{*scene, m_document.chartOptions(), Theme::light()};
        const QString reason =
            pending.choice.exhibit->topic == &processorTopic ? context.processorWaitingText() : context.waitingText();
        return fail("Nothing was exported. " + (lacks.empty() ? reason : asSentence(lacks)));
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
    // Part of what is saved of a processor or a store is computed only when it is asked for.
    if (hasProcessor(*scene) && !m_document.isLoading() && whyNoProcessorFindings(*scene).empty())
        enqueue({{&exhibitNamed("processor")}, path, true}, *scene);
    else if (const Exhibit& ttls = exhibitNamed("hit-rate-by-ttl"); ttls.appliesTo(*scene) && !m_document.isLoading())
        enqueue({{&ttls}, path, true}, *scene);
    else
        writeAnalysis(path, *scene);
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

void Exporter::writeWith(const QString& path, const std::function<void(const std::string& file)>& writeTo)
{
    runInBackground(
        this,
        [file = QFile::encodeName(path).toStdString(), inputs = m_document.inputPaths(), writeTo] {
            for (const std::string& input : inputs)
                requireNotInput(file, input);
            writeTo(file);
        },
        [this, path](const std::optional<Failure>& failure) {
            if (failure)
                fail(asSentence(failure->message));
            else
                emit finished("Saved " + path);
        },
        &m_pool);
}

} // namespace cachescope
