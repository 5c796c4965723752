#include "ui/actions/opener.h"

#include "engine/policies/plugins/plugin.h"
#include "engine/workloads/workload.h"
#include "ui/common/background.h"
#include "ui/dialogs/import_dialog.h"
#include "ui/tabs/feature.h"

#include <QApplication>
#include <QClipboard>
#include <QFileDialog>

namespace cachescope {

ReadOptions optionsForComparison(ReadOptions own, const ReadOptions& first)
{
    own.blockSize = first.blockSize;
    own.wholeRequests = first.wholeRequests;
    own.ops = first.ops;
    own.keepsFetchesForHardware = first.keepsFetchesForHardware;
    own.playback = first.playback;
    own.keyOverhead = first.keyOverhead;
    own.sizesAsServer = first.sizesAsServer;
    return own;
}

ReadOptions optionsAsRead(const TraceInfo& info)
{
    ReadOptions options = info.options;
    options.keepsFetchesForHardware = options.keepsFetchesForHardware.value_or(false);
    return options;
}

Opener::Opener(Document& document, Settings& settings, Banner& messages, LossGuard& guard, QWidget* window)
    : m_document(document)
    , m_settings(settings)
    , m_messages(messages)
    , m_guard(guard)
    , m_window(window)
{
    connect(&document, &Document::refused, this, &Opener::explainRefusal);
    connect(&document, &Document::opened, this, [this](const OpenRequest& request) {
        if (request.source.path.empty() || !request.source.canReopen)
            return;
        m_settings.noteOpened({QFileInfo(QFile::decodeName(request.source.path.c_str())).absoluteFilePath(),
                               request.optionsAlone.value_or(request.options)});
        emit recentFilesChanged();
    });
}

OpenRequest Opener::requestFor(const QString& path) const
{
    return {TraceSource::file(QFile::encodeName(path).toStdString()),
            m_settings.optionsFor(QFileInfo(path).absoluteFilePath())};
}

OpenRequest Opener::comparisonRequestFor(const QString& path, const ReadOptions& first) const
{
    const OpenRequest alone = requestFor(path);
    ReadOptions options = optionsForComparison(alone.options, first);
    // The playback's settings come from the view, so that both traces follow when they are changed.
    if (options.playback)
        options.playback = options.playback->usual();
    return {alone.source, options, alone.options};
}

void Opener::start(const OpenRequest& request, bool isForComparison)
{
    const auto open = [this, request, isForComparison] {
        m_messages.hide();
        if (isForComparison)
            m_document.compareWith(request);
        else
            m_document.open(request);
    };
    m_guard.confirm(isForComparison ? LossGuard::Dropping::ComparedTrace : LossGuard::Dropping::BothTraces, open,
                    request.source.producer.get());
}

void Opener::startBoth(const OpenRequest& before, const OpenRequest& after)
{
    m_guard.confirm(LossGuard::Dropping::BothTraces, [this, before, after] {
        m_messages.hide();
        m_document.open(before);
        m_document.compareWith(after);
    });
}

void Opener::openFile(const QString& path)
{
    start(requestFor(path), false);
}

void Opener::compareWithFile(const QString& path)
{
    const auto scene = m_document.scene();
    start(scene ? comparisonRequestFor(path, optionsAsRead(scene->info())) : requestFor(path), true);
}

void Opener::openFiles(const QStringList& paths)
{
    if (paths.isEmpty() || paths.size() > 2)
        return m_messages.post(Banner::Level::Note, "Drop one local file to open it, or two to compare them.");
    const OpenRequest first = requestFor(paths.front());
    if (paths.size() == 2)
        startBoth(first, comparisonRequestFor(paths.back(), first.options));
    else
        start(first, false);
}

void Opener::chooseFile(const QString& title, const std::function<void(const QString&)>& use)
{
    auto* dialog = new QFileDialog(m_window, title, m_settings.value("folders/traces").toString());
    dialog->setAttribute(Qt::WA_DeleteOnClose);
    dialog->setFileMode(QFileDialog::ExistingFile);
    QStringList filters{"All files (*)"};
    for (const Feature& feature : allFeatures()) {
        if (feature.fileFilter)
            filters.append(feature.fileFilter);
    }
    dialog->setNameFilters(filters << "Saved analyses (*.cachescope)");
    connect(dialog, &QFileDialog::fileSelected, this, [this, use](const QString& path) {
        m_settings.setValue("folders/traces", QFileInfo(path).path());
        use(path);
    });
    dialog->open();
}

void Opener::chooseAndLoadPlugin()
{
    auto* dialog = new QFileDialog(m_window, "Load Policy Plugin", m_settings.value("folders/plugins").toString());
    dialog->setAttribute(Qt::WA_DeleteOnClose);
    dialog->setFileMode(QFileDialog::ExistingFile);
    dialog->setNameFilters({"Shared libraries (*.so)", "All files (*)"});
    connect(dialog, &QFileDialog::fileSelected, this, [this](const QString& path) {
        m_settings.setValue("folders/plugins", QFileInfo(path).path());
        const auto policy = std::make_shared<Policy>(lruPolicy());
        const auto show = [this, policy](const std::optional<Failure>& failure) {
            if (failure)
                return m_messages.post(Banner::Level::Failure, toQt(failure->message));
            m_document.editView([&](View& view) { view.setShown(*policy, true); });
            m_messages.post(Banner::Level::Note,
                            toQt(policy->name()) + " is among the policies until CacheScope ends.");
        };
        runInBackground(
            this, [policy, file = QFile::encodeName(path).toStdString()] { *policy = loadPlugin(file); }, show);
    });
    dialog->open();
}

void Opener::chooseAndOpen()
{
    chooseFile("Open Trace", [this](const QString& path) { openFile(path); });
}

void Opener::chooseAndOpenWithOptions()
{
    chooseFile("Open Trace With Options", [this](const QString& path) { askForOptions(requestFor(path), false); });
}

void Opener::chooseAndFollow()
{
    chooseFile("Follow a Growing File", [this](const QString& path) {
        OpenRequest request = requestFor(path);
        request.source = TraceSource::followedFile(request.source.path);
        start(request, false);
    });
}

void Opener::chooseAndCompare()
{
    chooseFile("Compare With", [this](const QString& path) { compareWithFile(path); });
}

void Opener::changeImportOptions()
{
    if (const OpenRequest* request = m_document.traces().request())
        askForOptions(*request, false);
}

void Opener::askForOptions(const OpenRequest& request, bool isForComparison, const std::vector<Choice>& choices)
{
    auto* dialog = new ImportDialog(request.source, request.options, choices, m_window);
    connect(dialog, &QDialog::accepted, this, [this, dialog, request, isForComparison] {
        OpenRequest chosen{request.source, dialog->options()};
        // The columns just chosen are remembered for the file, but not the options that it took from the first trace.
        if (request.optionsAlone)
            chosen.optionsAlone = optionsForComparison(chosen.options, *request.optionsAlone);
        start(chosen, isForComparison);
    });
    dialog->open();
}

void Opener::paste()
{
    const QString text = QApplication::clipboard()->text();
    if (text.trimmed().isEmpty())
        return m_messages.post(
            Banner::Level::Note,
            "The clipboard holds no text. Copy a reference string, such as 7 0 1 2 0 3 0 4, and paste again.");
    start({TraceSource::text("Pasted trace", text.toStdString())}, false);
}

std::vector<Example> Opener::examples()
{
    const auto requestOf = [](std::string_view name) {
        const Workload& workload = workloadNamed(name);
        return OpenRequest{.source = workload.source(), .tabOnceRead = workload.tab, .staysOnTab = true};
    };
    const auto open = [this, requestOf](std::string_view name) { start(requestOf(name), false); };
    const auto compare = [this, requestOf](std::string_view before, std::string_view after) {
        startBoth(requestOf(before), requestOf(after));
    };
    std::vector<Example> list;
    const auto add = [&](const char* job, std::initializer_list<std::string_view> names) {
        for (const std::string_view name : names)
            list.push_back(
                {job, toQt(workloadNamed(name).title), toQt(workloadNamed(name).description), [=] { open(name); }});
    };
    add("Speed up a program", {"fields", "sharing", "conflicts"});
    list.push_back({list.back().job, "Collisions cured by padding",
                    "Rows that are one cache line longer, against those that collide.",
                    [=] { compare("conflicts", "padded"); }});
    list.push_back({list.back().job, "Naive against tiled multiply", "Both on the same charts, as before and after.",
                    [=] { compare("matmul-naive", "matmul-tiled"); }});
    add("Size a cache, choose a policy", {"store", "zipf", "zipf-scans"});
    add("Learn to read the charts", {"phases", "strided", "matmul-naive", "matmul-tiled"});
    return list;
}

void Opener::clearRecentFiles()
{
    m_settings.clearRecentFiles();
    emit recentFilesChanged();
}

void Opener::explainRefusal(const OpenRequest& request, const Failure& failure, bool wasForComparison)
{
    const QString text = toQt(failure.message) + '.';
    if (!request.source.canReopen || failure.remedy == Failure::Remedy::None)
        return m_messages.post(Banner::Level::Failure, text);
    if (failure.remedy == Failure::Remedy::Sampling) {
        OpenRequest sampled = request;
        sampleMoreThinly(sampled.options);
        return m_messages.post(Banner::Level::Failure, text, "Sample instead",
                               [=, this] { start(sampled, wasForComparison); });
    }
    const auto ask = [=, this] { askForOptions(request, wasForComparison, failure.choices); };
    m_messages.post(failure.choices.empty() ? Banner::Level::Failure : Banner::Level::Note, text, "Import options…",
                    ask);
    ask();
}

} // namespace cachescope
