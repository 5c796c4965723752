#pragma once

#include "ui/common/widgets.h"
#include "ui/state/document.h"

#include <QPlainTextEdit>

namespace cachescope {

/// What the recorded program prints, and how it ends.
class ProgramBar : public QFrame
{
    Q_OBJECT

public:
    explicit ProgramBar(Document& document);

signals:
    void saveRequested();

private:
    void follow(const TraceSource& source);
    void poll();
    void setExpanded(bool isExpanded);

    ElidedLabel* m_status;
    ElidedLabel* m_lastLine;
    QPushButton* m_toggle;
    QPushButton* m_save;
    QPlainTextEdit* m_output;
    QTimer m_timer;
    TraceSource m_source;
    std::uint64_t m_bytesShown = 0;
    /// What a program printed may tell why it could not be recorded.
    bool m_showsRefused = false;
};

} // namespace cachescope
