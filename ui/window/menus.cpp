#include "ui/window/menus.h"

#include "engine/features/programs/recording/program.h"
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
    return document.canReload();
}

bool hasTrace(const Document& document)
{
    return isOpen(document) && !document.scene()->first().results().isSaved();
}

bool isOfProcessor(const Document& document)
{
    return isOpen(document) && hasProcessor(*document.scene());
}

bool hasRecording(const Document& document)
{
    const TraceSource* program = document.newestProgram();
    return isOpen(document) && program && !program->run->ending().empty();
}

class MenuBuilder
{
public:
    explicit MenuBuilder(const MenuTargets& targets)
        : m_targets(targets)
    {
    }

    void addFileMenu()
    {
        const auto& [window, document, settings, opener, exporter, dashboard] = m_targets;
        m_menu = window.menuBar()->addMenu("&File");
        add("&Open…", "Ctrl+O", opener, &Opener::chooseAndOpen);
        add("Open &With Options…", "Ctrl+Shift+O", opener, &Opener::chooseAndOpenWithOptions);
        addRecentMenu(m_menu->addMenu("Open Recen&t"));
        add("&Follow…", "Ctrl+Shift+F", opener, &Opener::chooseAndFollow);
        add("Record &Program…", "Ctrl+R", opener, &Opener::recordProgram);
        m_menu->addSeparator();
        add(
            "&Reload", "F5", document, [](Document& own) { own.reload(); }, canReload);
        add("&Import Options…", "Ctrl+I", opener, &Opener::changeImportOptions,
            [](const Document& own) { return canReload(own) && hasTrace(own); });
        add("Stop Readin&g", "Ctrl+.", document, &Document::stopLoading,
            [](const Document& own) { return own.isLoading(); });
        m_menu->addSeparator();
        add("Co&mpare With…", "Ctrl+D", opener, &Opener::chooseAndCompare, isOpen);
        add("E&nd Comparison", "Ctrl+Shift+D", document, &Document::closeComparison,
            [](const Document& own) { return own.isComparing(); });
        m_menu->addSeparator();
        add("&Load Policy Plugin…", "", opener, &Opener::chooseAndLoadPlugin);
        m_menu->addSeparator();
        add("&Save Analysis…", "Ctrl+S", exporter, &Exporter::askAndSaveAnalysis, isOpen);
        add("Sa&ve Recording…", "Ctrl+Shift+S", exporter, &Exporter::askAndSaveRecording, hasRecording);
        add("&Export…", "Ctrl+E", exporter, &Exporter::askAndExport, isOpen);
        add("Export Report as P&DF…", "Ctrl+P", exporter, &Exporter::askAndExportReport, isOpen);
        add("Export for &KCachegrind…", "", exporter, &Exporter::askAndExportCallgrind, isOfProcessor);
        m_menu->addSeparator();
        add("&Close", "Ctrl+W", document, &Document::close, isOpen);
        add("&Quit", "Ctrl+Q", window, &QMainWindow::close);
    }

    void addEditMenu()
    {
        m_menu = m_targets.window.menuBar()->addMenu("&Edit");
        add("&Paste Trace", "Ctrl+V", m_targets.opener, &Opener::paste);
        add(
            "&Copy Dashboard", "Ctrl+Shift+C", m_targets.exporter,
            [](Exporter& own) { own.deliver({&exhibitNamed("dashboard")}, {}); }, isOpen);
        m_menu->addSeparator();
        add(
            "&Select Records…", "Ctrl+L", m_targets.document,
            [&window = m_targets.window](Document& own) { askForRange(own, window); }, hasTrace);
        add(
            "C&lear Selection", "Esc", m_targets.document, [](Document& own) { own.select(std::nullopt); },
            [](const Document& own) { return own.view().selection.has_value(); });
    }

    void addViewMenu()
    {
        m_menu = m_targets.window.menuBar()->addMenu("&View");
        for (const auto& [title, tab] : {std::pair{"&Overview", Dashboard::Overview},
                                         {"Over &Time", Dashboard::OverTime},
                                         {"&Hot Spots", Dashboard::HotSpotsTab},
                                         {"&Processor", Dashboard::ProcessorTab},
                                         {"Stor&e", Dashboard::StoreTab},
                                         {"Step Thro&ugh", Dashboard::StepsTab}})
            add(
                title, QString("Ctrl+%1").arg(tab + 1), m_targets.dashboard,
                [shown = tab](Dashboard& own) { own.showTab(shown); },
                [shown = tab](const Document& own) { return isOpen(own) && Dashboard::applies(shown, *own.scene()); });
        add("&Rank All Policies at A", "Ctrl+6", m_targets.dashboard, &Dashboard::rankAll, hasTrace);
        m_menu->addSeparator();
        QAction* writes = add(
            "What Is &Written", "", m_targets.document,
            [](Document& own) { own.editView([](View& view) { view.wantsWrites = !view.wantsWrites; }); }, hasTrace);
        writes->setCheckable(true);
        QObject::connect(m_menu, &QMenu::aboutToShow, writes,
                         [writes, &document = m_targets.document] { writes->setChecked(document.view().wantsWrites); });
        add(
            "Reset &Zoom", "Ctrl+0", m_targets.document,
            [](Document& own) { own.editChartOptions(&ChartOptions::resetZooms); }, isOpen);
        m_menu->addSeparator();
        auto* themes = new QActionGroup(m_menu);
        for (const auto& [title, choice] : {std::pair{"&System Theme", ThemeChoice::System},
                                            {"&Light Theme", ThemeChoice::Light},
                                            {"&Dark Theme", ThemeChoice::Dark}}) {
            QAction* action = add(title, "", m_targets.settings, [chosen = choice](Settings& own) {
                own.setTheme(chosen);
                Theme::apply(chosen);
            });
            action->setCheckable(true);
            action->setChecked(m_targets.settings.theme() == choice);
            themes->addAction(action);
        }
    }

    void addExamplesAndHelpMenus()
    {
        m_menu = m_targets.window.menuBar()->addMenu("E&xamples");
        for (const Example& example : m_targets.opener.examples())
            m_menu->addAction(example.title, m_menu, example.open)->setStatusTip(example.description);
        m_menu = m_targets.window.menuBar()->addMenu("&Help");
        add("&Quick Guide", "F1", m_targets.window, showQuickGuide);
        add("&About CacheScope", "", m_targets.window, showAbout);
    }

private:
    template <typename Target, typename Act>
    QAction* add(const QString& title, const QString& shortcut, Target& target, Act act,
                 const Applies& applies = always)
    {
        QAction* action =
            m_menu->addAction(title, QKeySequence(shortcut), m_menu, [&target, act] { std::invoke(act, target); });
        const auto update = [action, applies, &document = m_targets.document] {
            action->setEnabled(applies(document));
        };
        QObject::connect(&m_targets.document, &Document::changed, action, update);
        update();
        return action;
    }

    void addRecentMenu(QMenu* menu)
    {
        QObject::connect(menu, &QMenu::aboutToShow, menu, [menu, &opener = m_targets.opener] {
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

    const MenuTargets& m_targets;
    QMenu* m_menu = nullptr;
};

} // namespace

void buildMenus(const MenuTargets& targets)
{
    MenuBuilder builder(targets);
    builder.addFileMenu();
    builder.addEditMenu();
    builder.addViewMenu();
    builder.addExamplesAndHelpMenus();
}

} // namespace cachescope
