#pragma once

#include "tests/support/naive.h"
#include "ui/charts/chart_view.h"
#include "ui/window/main_window.h"

#include <QApplication>
#include <QTableView>

namespace cachescope::test {

/// The real window with settings of its own, worked as a user would: by mouse and keys, finding things by name.
class WindowDriver
{
public:
    /// Checked models go through QAbstractItemModelTester, which a benchmark must not pay for.
    enum class Models : std::uint8_t { Checked, Unchecked };

    explicit WindowDriver(Models models = Models::Checked);

    MainWindow& window() { return *m_window; }
    const Scratch& scratch() const { return m_scratch; }
    /// Closes the window and opens another with the same settings.
    void restart();

    /// A visible widget, by its accessible name or a button's text, in the window or a dialog. Null if there is none.
    template <typename Widget = QWidget>
    Widget* find(const QString& name) const
    {
        for (QWidget* widget : visibleWidgetsNamed(name)) {
            if (auto* found = dynamic_cast<Widget*>(widget))
                return found;
        }
        return nullptr;
    }
    /// Ends the test program if there is none.
    template <typename Widget = QWidget>
    Widget& get(const QString& name) const
    {
        Widget* found = nullptr;
        if (!QTest::qWaitFor([&] { return (found = find<Widget>(name)) != nullptr; }, patience))
            qFatal("no visible widget is named '%s'", qPrintable(name));
        return *found;
    }

    /// Writes a trace, opens it and waits until all work is done.
    QString open(const std::string& trace, const QString& name = "trace.txt");
    bool waitUntilIdle();
    void press(const QKeySequence& keys);
    void click(const QString& name) const;
    void type(const QString& name, const QString& text) const;
    /// By the arrow keys.
    void pick(const QString& comboBox, const QString& item) const;
    /// Answers the file dialog that is open.
    void chooseFile(const QString& path) const;
    /// From one value of a chart's x axis to another.
    void dragAcross(const QString& chart, double from, double to, Qt::KeyboardModifiers modifiers = {}) const;

    /// A label's text, or nothing if it is hidden.
    QString text(const QString& name) const;
    QModelIndex index(const QString& table, const QString& row, const QString& header) const;
    QString cell(const QString& table, const QString& row, const QString& header) const
    {
        return index(table, row, header).data().toString();
    }
    const ChartSpec& chart(const QString& name) const { return get<ChartView>(name).spec(); }

    static constexpr int patience = 60'000;

private:
    std::vector<QWidget*> visibleWidgetsNamed(const QString& name) const;

    bool m_checksModels;
    Scratch m_scratch;
    std::unique_ptr<MainWindow> m_window;
};

/// The exact hit rate by the naive simulation, as the table words it.
QString naiveHitRate(const char* policy, const Keys& keys, std::uint64_t capacity, std::size_t warmup = 0);
int pixelsOfColor(const QImage& image, const QColor& color);

} // namespace cachescope::test
