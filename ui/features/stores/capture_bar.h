#pragma once

#include "engine/features/stores/capture/capture_run.h"
#include "ui/common/widgets.h"
#include "ui/tabs/feature.h"

namespace cachescope {

/// Says how a capture stands, and offers to save it. When it ends, the bar has it read again, since only then is all
/// known of the server.
class CaptureBar : public QFrame
{
public:
    explicit CaptureBar(const WindowParts& parts);

private:
    void refresh();

    Document& m_document;
    ElidedLabel* m_status;
    QPushButton* m_save;
    /// The capture that has been read again.
    std::weak_ptr<const TraceProducer> m_reread;
};

/// Null unless the newest trace that the window has made is a capture.
const CaptureRun* captureIn(const Document& document);
void saveCapture(const WindowParts& parts);

} // namespace cachescope
