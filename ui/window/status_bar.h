#pragma once

#include "ui/common/widgets.h"
#include "ui/state/document.h"

#include <QProgressBar>
#include <QStatusBar>

namespace cachescope {

/// Progress, rate, time left and Stop while reading; then how much background work remains.
class StatusBar : public QStatusBar
{
public:
    explicit StatusBar(Document& document);

private:
    void refresh();

    Document& m_document;
    ElidedLabel* m_text;
    QProgressBar* m_progress;
    QPushButton* m_stop;
};

} // namespace cachescope
