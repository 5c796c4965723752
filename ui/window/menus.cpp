#include "ui/window/menus.h"

#include "ui/actions/exporter.h"
#include "ui/actions/opener.h"
#include "ui/dialogs/help_dialogs.h"
#include "ui/dialogs/range_dialog.h"
#include "ui/window/dashboard.h"

#include <QActionGroup>
#include <QFileInfo>
#include <QMainWindow>
#include <QMenuBar>

namespace cachescope {
namespace {

using Applies = std::function<bool(const Document&)>;

bool always(const Document&)
{
    return true;
}

bool isOpen(const Document& document)
{
    return document.scene() != nullptr;
}

bool canReload(const Document& document)
{
    return document.traces().canReload();
}

bool hasTrace(const Document& document)
{
    return isOpen(document) && !document.scene()->first().results().isSaved();
}

class MenuBuilder
{
public:
    MenuBuilder(QMainWindow& window, const WindowParts& parts, Dashboard& dashboard)
        : m_window(window)
        , m_parts(parts)
        , m_dashboard(dashboard)
    {
    }

    void addFileMenu()
    {
        const auto& [window, document, settings, opener, exporter, guard] = m_parts;
        m_menu = m_window.menuBar()->addMenu("&File");
        add("&Open…", "Ctrl+O", opener, &Opener::chooseAndOpen);
        add("Open &With Options…", "Ctrl+Shift+O", opener, &Opener::chooseAndOpenWithOptions);
        addRecentMenu(m_menu->addMenu("Open Recen&t"));
        add("&Follow…", "Ctrl+Shift+F", opener, &Opener::chooseAndFollow);
        addFeatureActions(FileAction::Group::Opening);
        m_menu->addSeparator();
        add(
            "&Reload", "F5", document, [](Document& own) { own.reload(); }, canReload);
        add("&Import Options…", "Ctrl+I", opener, &Opener::changeImportOptions,
            [](const Document& own) { return canReload(own) && hasTrace(own); });
        add("Stop Readin&g", "Ctrl+.", document, &Document::stopLoading,
            [](const Document& own) { return own.isLoading(); });
        m_menu->addSeparator();
        add("Co&mpare With…", "Ctrl+D", opener, &Opener::chooseAndCompare, isOpen);
        add(
            "E&nd Comparison", "Ctrl+Shift+D", guard,
            [&open = document](LossGuard& asker) {
                asker.confirm(LossGuard::Dropping::ComparedTrace, [&open] { open.closeComparison(); });
            },
            [](const Document& own) { return own.traces().isComparing(); });
        m_menu->addSeparator();
        add("&Load Policy Plugin…", "", opener, &Opener::chooseAndLoadPlugin);
        m_menu->addSeparator();
        add("&Save Analysis…", "Ctrl+S", exporter, &Exporter::askAndSaveAnalysis, isOpen);
        addFeatureActions(FileAction::Group::Saving);
        add("&Export…", "Ctrl+E", exporter, &Exporter::askAndExport, isOpen);
        add(
            "Export Report as P&DF…", "Ctrl+P", exporter,
            [](Exporter& own) {
                own.askAndExportAs("Export Report", "-report", {&exhibitNamed("report"), ExportFormat::Pdf});
            },
            isOpen);
        addFeatureActions(FileAction::Group::Exporting);
        m_menu->addSeparator();
        add(
            "&Close", "Ctrl+W", guard,
            [&open = document](LossGuard& asker) {
                asker.confirm(LossGuard::Dropping::BothTraces, [&open] { open.close(); });
            },
            isOpen);
        add("&Quit", "Ctrl+Q", window, &QWidget::close);
    }

    void addEditMenu()
    {
        m_menu = m_window.menuBar()->addMenu("&Edit");
        add("&Paste Trace", "Ctrl+V", m_parts.opener, &Opener::paste);
        add(
            "&Copy Dashboard", "Ctrl+Shift+C", m_parts.exporter,
            [](Exporter& own) { own.deliver({&exhibitNamed("dashboard")}, {}); }, isOpen);
        m_menu->addSeparator();
        add(
            "&Select Records…", "Ctrl+L", m_parts.document,
            [&window = m_window](Document& own) { askForRange(own, window); }, hasTrace);
        add(
            "C&lear Selection", "Esc", m_parts.document, [](Document& own) { own.select(std::nullopt); },
            [](const Document& own) { return own.view().selection.has_value(); });
    }

    void addViewMenu()
    {
        m_menu = m_window.menuBar()->addMenu("&View");
        for (const Feature& feature : allFeatures()) {
            const Tab* tab = &feature.tab;
            if (!tab->title.empty())
                add(
                    tab->menuTitle, tab->shortcut, m_dashboard, [tab](Dashboard& own) { own.showTab(tab->title); },
                    [tab](const Document& own) { return isOpen(own) && Dashboard::canShow(*tab, *own.scene()); });
        }
        m_menu->addSeparator();
        QAction* writes = add(
            "What Is &Written", "", m_parts.document,
            [](Document& own) { own.editView([](View& view) { view.wantsWrites = !view.wantsWrites; }); }, hasTrace);
        writes->setCheckable(true);
        QObject::connect(m_menu, &QMenu::aboutToShow, writes,
                         [writes, &document = m_parts.document] { writes->setChecked(document.view().wantsWrites); });
        add(
            "Reset &Zoom", "Ctrl+0", m_parts.document,
            [](Document& own) { own.editChartOptions(&ChartOptions::resetZooms); }, isOpen);
        m_menu->addSeparator();
        auto* themes = new QActionGroup(m_menu);
        for (const auto& [title, choice] : {std::pair{"&System Theme", ThemeChoice::System},
                                            {"&Light Theme", ThemeChoice::Light},
                                            {"&Dark Theme", ThemeChoice::Dark}}) {
            QAction* action = add(title, "", m_parts.settings, [chosen = choice](Settings& own) {
                own.setTheme(chosen);
                Theme::apply(chosen);
            });
            action->setCheckable(true);
            action->setChecked(m_parts.settings.theme() == choice);
            themes->addAction(action);
        }
    }

    void addExamplesAndHelpMenus()
    {
        m_menu = m_window.menuBar()->addMenu("E&xamples");
        QString job;
        for (const Example& example : m_parts.opener.examples()) {
            if (std::exchange(job, example.job) != example.job)
                m_menu->addSection(job);
            m_menu->addAction(example.title, m_menu, example.open)->setStatusTip(example.description);
        }
        m_menu = m_window.menuBar()->addMenu("&Help");
        add("&Quick Guide", "F1", m_window, showQuickGuide);
        add("&About CacheScope", "", m_window, showAbout);
    }

private:
    template <typename Target, typename Act>
    QAction* add(const QString& title, const QString& shortcut, Target& target, Act act,
                 const Applies& applies = always)
    {
        QAction* action =
            m_menu->addAction(title, QKeySequence(shortcut), m_menu, [&target, act] { std::invoke(act, target); });
        const auto update = [action, applies, &document = m_parts.document] { action->setEnabled(applies(document)); };
        QObject::connect(&m_parts.document, &Document::changed, action, update);
        update();
        return action;
    }

    void addFeatureActions(FileAction::Group group)
    {
        for (const Feature& feature : allFeatures()) {
            for (const FileAction& action : feature.fileActions) {
                if (action.group == group)
                    add(
                        action.title, action.shortcut, m_window,
                        [parts = m_parts, run = action.run](QWidget&) { run(parts); },
                        action.applies ? action.applies : always);
            }
        }
    }

    void addRecentMenu(QMenu* menu)
    {
        QObject::connect(menu, &QMenu::aboutToShow, menu, [menu, &opener = m_parts.opener] {
            menu->clear();
            for (const RecentFile& file : opener.recentFiles())
                menu->addAction(plainMenuText(QFileInfo(file.path).fileName()), menu,
                                [&opener, file] { opener.openFile(file.path); })
                    ->setStatusTip(file.path);
            menu->addSeparator();
            menu->addAction("&Clear List", &opener, &Opener::clearRecentFiles)
                ->setEnabled(!opener.recentFiles().empty());
        });
    }

    static void askForRange(Document& document, QWidget& window)
    {
        const TraceCounts& counts = document.scene()->info().counts;
        const RecordRange all{counts.warmupRecords + 1, counts.records};
        auto* dialog = new RangeDialog(document.view().selection.value_or(Selection{all}).records, all, &window);
        QObject::connect(dialog, &QDialog::accepted, &document,
                         [&document, dialog] { document.select(dialog->range()); });
        dialog->open();
    }

    QMainWindow& m_window;
    const WindowParts& m_parts;
    Dashboard& m_dashboard;
    QMenu* m_menu = nullptr;
};

} // namespace

void buildMenus(QMainWindow& window, const WindowParts& parts, Dashboard& dashboard)
{
    MenuBuilder builder(window, parts, dashboard);
    builder.addFileMenu();
    builder.addEditMenu();
    builder.addViewMenu();
    builder.addExamplesAndHelpMenus();
}

} // namespace cachescope
