#pragma once

#include "ui/actions/exporter.h"
#include "ui/actions/opener.h"

#include <QMainWindow>

namespace cachescope {

/// Puts the parts together.
class MainWindow : public QMainWindow
{
public:
    MainWindow();
    ~MainWindow() override;

    Document& document() { return m_document; }
    Opener& opener() { return m_opener; }
    Exporter& exporter() { return m_exporter; }

protected:
    void closeEvent(QCloseEvent* event) override;
    void dragEnterEvent(QDragEnterEvent* event) override;
    void dropEvent(QDropEvent* event) override;

private:
    Settings m_settings;
    Document m_document;
    Banner* m_messages;
    Exporter m_exporter;
    LossGuard m_guard;
    Opener m_opener;
    /// Set once the user has agreed to what closing the window loses.
    bool m_mayClose = false;
};

/// Sets the application's name and icon, and makes the resources available. Once, after QApplication.
void prepareApplication();

} // namespace cachescope
