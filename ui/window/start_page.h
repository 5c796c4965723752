#pragma once

#include "ui/actions/opener.h"
#include "ui/tabs/feature.h"

#include <QBoxLayout>
#include <QWidget>

namespace cachescope {

/// What the window shows while nothing is open: ways to open a trace, recent files and examples.
class StartPage : public QWidget
{
public:
    explicit StartPage(const WindowParts& parts);

protected:
    void showEvent(QShowEvent* event) override;

private:
    void listRecentFiles();

    Opener& m_opener;
    QVBoxLayout* m_recent = nullptr;
    QWidget* m_recentList = nullptr;
};

} // namespace cachescope
