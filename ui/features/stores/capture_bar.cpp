#include "ui/features/stores/capture_bar.h"

#include "ui/actions/exporter.h"
#include "ui/state/document.h"

namespace cachescope {

CaptureBar::CaptureBar(const WindowParts& parts)
    : m_document(parts.document)
    , m_status(named(new ElidedLabel("title"), "Capture status"))
    , m_save(makeLinkButton("Save capture…"))
{
    setProperty("role", "card");
    QHBoxLayout* row = makeRow({m_status, nullptr, m_save}, 10);
    row->setContentsMargins(10, 1, 4, 1);
    setLayout(row);
    hide();
    connect(m_save, &QPushButton::clicked, this, [parts] { saveCapture(parts); });
    // Reading again changes the document, which must not happen inside its signal.
    connect(&m_document, &Document::changed, this, &CaptureBar::refresh, Qt::QueuedConnection);
}

void CaptureBar::refresh()
{
    const CaptureRun* run = captureIn(m_document);
    setVisible(run != nullptr);
    if (!run)
        return;
    const TraceSource source = *m_document.traces().newestProduced();
    const std::string ending = run->ending();
    m_status->show("The capture of " + toQt(source.name) + ' '
                   + (ending.empty() ? "is running, which slows the server" : toQt(ending)));
    m_save->setVisible(!ending.empty());
    if (!ending.empty() && m_document.scene() && !m_document.traces().awaitedName()
        && std::exchange(m_reread, source.producer).lock() != source.producer)
        m_document.reload();
}

const CaptureRun* captureIn(const Document& document)
{
    const TraceSource* newest = document.traces().newestProduced();
    return newest ? dynamic_cast<const CaptureRun*>(newest->producer.get()) : nullptr;
}

void saveCapture(const WindowParts& parts)
{
    if (captureIn(parts.document))
        parts.exporter.askAndSaveProduced(parts.document.traces().newestProduced()->producer);
}

} // namespace cachescope
