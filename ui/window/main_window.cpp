#include "ui/window/main_window.h"

#include "ui/window/dashboard.h"
#include "ui/window/menus.h"
#include "ui/window/remarks_banner.h"
#include "ui/window/start_page.h"
#include "ui/window/status_bar.h"

#include <QApplication>
#include <QDialog>
#include <QDropEvent>
#include <QMimeData>
#include <QScreen>
#include <QStackedWidget>

// The macro works only outside a namespace.
static void loadResources()
{
    Q_INIT_RESOURCE(resources);
}

namespace cachescope {

void prepareApplication()
{
    loadResources();
    QApplication::setApplicationName("CacheScope");
    QApplication::setApplicationVersion(CACHESCOPE_VERSION);
    QApplication::setDesktopFileName("org.cachescope.CacheScope");
    QApplication::setWindowIcon(QIcon(":/cachescope/icons/cachescope.svg"));
}

MainWindow::MainWindow()
    : m_messages(new Banner("Message"))
    , m_exporter(m_document, m_settings, *m_messages, this)
    , m_guard(m_document, m_exporter, this)
    , m_opener(m_document, m_settings, *m_messages, m_guard, this)
{
    Theme::apply(m_settings.theme());
    m_settings.restore(m_document, allSwitches());
    for (const Feature& feature : allFeatures()) {
        if (feature.restoreSettings)
            feature.restoreSettings(m_settings, m_document);
    }
    const WindowParts parts{*this, m_document, m_settings, m_opener, m_exporter, m_guard};
    auto* dashboard = new Dashboard(m_document);
    auto* pages = new QStackedWidget;
    pages->addWidget(new StartPage(parts));
    pages->addWidget(dashboard);
    setCentralWidget(new QWidget);
    auto* column = new QVBoxLayout(centralWidget());
    column->setContentsMargins(8, 6, 8, 0);
    column->addWidget(m_messages);
    column->addWidget(new RemarksBanner(m_document));
    column->addWidget(pages, 1);
    for (const Feature& feature : allFeatures()) {
        if (feature.makeBar)
            column->addWidget(feature.makeBar(parts));
    }
    setStatusBar(new StatusBar(m_document));
    buildMenus(*this, parts, *dashboard);

    const auto showDocument = [this, pages] {
        const auto scene = m_document.scene();
        pages->setCurrentIndex(scene ? 1 : 0);
        // Qt would take "[*]" for the place of its modified mark.
        setWindowTitle(scene ? toQt(scene->title()).replace("[*]", "[*][*]") + " – CacheScope" : "CacheScope");
    };
    showDocument();
    connect(&m_document, &Document::changed, this, showDocument);
    connect(&m_document, &Document::declined, this,
            [this](const QString& reason) { m_messages->post(Banner::Level::Note, reason); });
    connect(&m_exporter, &Exporter::needsTopics, dashboard, &Dashboard::setAwaitedTopics);
    connect(&m_exporter, &Exporter::finished, this,
            [this](const QString& message) { statusBar()->showMessage(message, 5000); });

    // Styling, laying out and loading fonts now keeps that out of the moment when the first chart is due.
    dashboard->resize(1280, 720);
    dashboard->grab();

    setAcceptDrops(true);
    if (!restoreGeometry(m_settings.value("window/geometry").toByteArray()))
        resize(QSize(1440, 900).boundedTo(screen()->availableSize()));
}

MainWindow::~MainWindow()
{
    // The panels refer to the members, which go before the base class deletes its children.
    qDeleteAll(findChildren<QDialog*>(Qt::FindDirectChildrenOnly));
    delete takeCentralWidget();
}

void MainWindow::closeEvent(QCloseEvent* event)
{
    if (!m_mayClose && m_guard.wouldLoseAnything(LossGuard::Dropping::BothTraces)) {
        event->ignore();
        return m_guard.confirm(LossGuard::Dropping::BothTraces, [this] {
            m_mayClose = true;
            close();
        });
    }
    m_settings.setValue("window/geometry", saveGeometry());
    m_settings.store(m_document, allSwitches());
    for (const Feature& feature : allFeatures()) {
        if (feature.storeSettings)
            feature.storeSettings(m_settings, m_document);
    }
    m_document.stopLoading();
    QMainWindow::closeEvent(event);
}

void MainWindow::dragEnterEvent(QDragEnterEvent* event)
{
    if (event->mimeData()->hasUrls())
        event->acceptProposedAction();
}

void MainWindow::dropEvent(QDropEvent* event)
{
    QStringList paths;
    for (const QUrl& url : event->mimeData()->urls()) {
        if (url.isLocalFile())
            paths.append(url.toLocalFile());
    }
    m_opener.openFiles(paths);
    event->acceptProposedAction();
}

} // namespace cachescope
