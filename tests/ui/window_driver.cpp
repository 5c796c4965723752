#include "tests/ui/window_driver.h"

#include <QAbstractItemModelTester>
#include <QComboBox>
#include <QFileDialog>

namespace cachescope::test {

WindowDriver::WindowDriver(Models models)
    : m_checksModels(models == Models::Checked)
{
    QSettings::setPath(QSettings::IniFormat, QSettings::UserScope, m_scratch.filePath("settings"));
    QApplication::setAttribute(Qt::AA_DontUseNativeDialogs);
    prepareApplication();
    restart();
}

void WindowDriver::restart()
{
    if (m_window)
        m_window->close();
    m_window.reset();
    m_window = std::make_unique<MainWindow>();
    for (QAbstractItemModel* model : m_window->findChildren<QAbstractItemModel*>()) {
        // A tree widget resets its own model while that is half destroyed.
        if (m_checksModels && !model->inherits("QTreeModel"))
            new QAbstractItemModelTester(model, model);
    }
    m_window->resize(1280, 720);
    m_window->show();
    m_window->activateWindow();
    if (!QTest::qWaitForWindowActive(m_window.get()))
        qWarning("the window did not become active");
}

std::vector<QWidget*> WindowDriver::visibleWidgetsNamed(const QString& name) const
{
    std::vector<QWidget*> found;
    const QWidget* root = QApplication::activeModalWidget() ? QApplication::activeModalWidget() : m_window.get();
    for (QWidget* widget : root->findChildren<QWidget*>()) {
        const auto* button = qobject_cast<QAbstractButton*>(widget);
        if (widget->isVisible() && (widget->accessibleName() == name || (button && button->text().remove('&') == name)))
            found.push_back(widget);
    }
    return found;
}

QString WindowDriver::open(const std::string& trace, const QString& name)
{
    QString path = m_scratch.write(name, trace);
    m_window->opener().openFile(path);
    waitUntilIdle();
    return path;
}

bool WindowDriver::waitUntilIdle()
{
    const Document& document = m_window->document();
    return QTest::qWaitFor(
        [&] {
            const auto subjects = document.subjects();
            return !document.isLoading() && document.view().isSettled
                   && std::all_of(subjects.begin(), subjects.end(),
                                  [](const Subject& one) { return !one.results().isBusy(); });
        },
        patience);
}

void WindowDriver::press(const QKeySequence& keys)
{
    // With no window manager, nothing hands the focus back after a dialog.
    const auto isActive = [this] {
        QCoreApplication::sendPostedEvents(nullptr, QEvent::DeferredDelete);
        m_window->activateWindow();
        QCoreApplication::processEvents();
        return QApplication::activeWindow() == m_window.get()
               && QGuiApplication::focusWindow() == m_window->windowHandle();
    };
    if (!QTest::qWaitFor(isActive, patience))
        qFatal("the window did not become active");
    QTest::keySequence(m_window.get(), keys);
}

void WindowDriver::click(const QString& name) const
{
    auto& button = get<QAbstractButton>(name);
    QCoreApplication::processEvents();
    QTest::mouseClick(&button, Qt::LeftButton, {}, QPoint(8, button.height() / 2));
}

void WindowDriver::type(const QString& name, const QString& text) const
{
    QWidget& box = get(name);
    // A box in a dialog hands its text over on losing the focus, which it must first have.
    const auto isActive = [&] {
        QCoreApplication::processEvents();
        box.activateWindow();
        QCoreApplication::processEvents();
        return QApplication::activeWindow() == box.window();
    };
    if (box.window() != m_window.get() && !QTest::qWaitFor(isActive, patience))
        qFatal("the dialog did not become active");
    box.setFocus();
    QTest::keyClick(&box, Qt::Key_A, Qt::ControlModifier);
    QTest::keyClicks(&box, text);
    QTest::keyClick(&box, box.window() == m_window.get() ? Qt::Key_Return : Qt::Key_Tab);
}

void WindowDriver::pick(const QString& comboBox, const QString& item) const
{
    auto& box = get<QComboBox>(comboBox);
    if (!QTest::qWaitFor([&] { return box.findText(item) >= 0; }, patience))
        qFatal("no item '%s'", qPrintable(item));
    box.showPopup();
    box.view()->setCurrentIndex(box.model()->index(box.findText(item), 0));
    QTest::keyClick(box.view(), Qt::Key_Return);
}

void WindowDriver::chooseFile(const QString& path) const
{
    const auto dialog = [] { return qobject_cast<QFileDialog*>(QApplication::activeModalWidget()); };
    if (!QTest::qWaitFor(dialog, patience))
        qFatal("no file dialog is open");
    auto* name = dialog()->findChild<QLineEdit*>("fileNameEdit");
    name->setText(path);
    QTest::keyClick(name, Qt::Key_Return);
}

void WindowDriver::dragAcross(const QString& chart, double from, double to, Qt::KeyboardModifiers modifiers) const
{
    auto& view = get<ChartView>(chart);
    const auto pixel = [&](double x) {
        return QPoint(qRound(view.chart().pixelOf({x, 1}).x()), qRound(view.chart().plotArea().top()) + 30);
    };
    const QPoint end = pixel(to);
    QTest::mousePress(&view, Qt::LeftButton, modifiers, pixel(from));
    QTest::mouseMove(&view, end);
    QTest::mouseRelease(&view, Qt::LeftButton, modifiers, end);
}

QString WindowDriver::text(const QString& name) const
{
    const auto* label = find<QLabel>(name);
    return label ? label->text() : QString();
}

QModelIndex WindowDriver::index(const QString& table, const QString& row, const QString& header) const
{
    const QAbstractItemModel* model = get<QTableView>(table).model();
    const QModelIndex first = model->match(model->index(0, 0), Qt::DisplayRole, row, 1, Qt::MatchExactly).value(0);
    for (int column = 0; column < model->columnCount(); ++column) {
        if (model->headerData(column, Qt::Horizontal) == header)
            return first.siblingAtColumn(column);
    }
    return {};
}

QString naiveHitRate(const char* policy, const Keys& keys, std::uint64_t capacity, std::size_t warmup)
{
    const auto misses = static_cast<double>(naive::misses(policy, keys, capacity, warmup));
    return QString::asprintf("%.1f%%", (1 - misses / static_cast<double>(keys.size() - warmup)) * 100);
}

int pixelsOfColor(const QImage& image, const QColor& color)
{
    int count = 0;
    for (int y = 0; y < image.height(); ++y) {
        for (int x = 0; x < image.width(); ++x)
            count += image.pixel(x, y) == color.rgb() ? 1 : 0;
    }
    return count;
}

} // namespace cachescope::test
