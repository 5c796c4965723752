#pragma once

#include "ui/common/widgets.h"
#include "ui/state/document.h"

#include <QPlainTextEdit>

namespace cachescope {

class ProgramRun;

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
    /// Null unless the source is a program.
    const ProgramRun* m_run = nullptr;
    std::uint64_t m_bytesShown = 0;
    /// Set while the bar shows a program that was refused, whose output may tell why it could not be recorded.
    bool m_showsRefused = false;
};

/// Null unless the source is a program that is being recorded, or has been.
const ProgramRun* runOf(const TraceSource& source);

} // namespace cachescope
