#include "ui/features/programs/program_bar.h"

#include "engine/features/programs/recording/program.h"

#include <QFontDatabase>
#include <QScrollBar>

namespace cachescope {

ProgramBar::ProgramBar(Document& document)
    : m_status(named(new ElidedLabel("title"), "Program status"))
    , m_lastLine(named(new ElidedLabel("muted"), "Last line of output"))
    , m_toggle(makeLinkButton({}))
    , m_save(makeLinkButton("Save recording…"))
    , m_output(named(new QPlainTextEdit, "Program output"))
{
    setProperty("role", "card");
    m_output->setReadOnly(true);
    m_output->setFrameShape(QFrame::NoFrame);
    m_output->setLineWrapMode(QPlainTextEdit::NoWrap);
    m_output->setFont(QFontDatabase::systemFont(QFontDatabase::FixedFont));
    m_output->setFixedHeight(6 * m_output->fontMetrics().lineSpacing());
    m_lastLine->setSizePolicy(QSizePolicy::Ignored, QSizePolicy::Preferred);
    QHBoxLayout* row = makeRow({m_status, m_lastLine, m_toggle, m_save}, 10);
    row->setStretch(1, 1);
    auto* column = new QVBoxLayout(this);
    column->setContentsMargins(10, 1, 4, 1);
    column->setSpacing(0);
    column->addLayout(row);
    column->addWidget(m_output);
    hide();

    m_timer.setInterval(200);
    connect(&m_timer, &QTimer::timeout, this, &ProgramBar::poll);
    connect(m_toggle, &QPushButton::clicked, this, [this] { setExpanded(m_output->isHidden()); });
    connect(m_save, &QPushButton::clicked, this, &ProgramBar::saveRequested);
    connect(&document, &Document::opened, this, [this] { m_showsRefused = false; });
    connect(&document, &Document::refused, this, [this](const OpenRequest& request) {
        m_showsRefused = runOf(request.source) && runOf(request.source)->bytesPrinted() > 0;
        if (m_showsRefused) {
            follow(request.source);
            poll();
            setExpanded(true);
        }
    });
    connect(&document, &Document::changed, this, [this, &document] {
        const TraceSource* newest = document.traces().newestProduced();
        m_showsRefused = m_showsRefused && !(newest && newest->producer->isRunning());
        if (!m_showsRefused)
            follow(newest ? *newest : TraceSource());
    });
}

void ProgramBar::follow(const TraceSource& source)
{
    if (runOf(source) == m_run)
        return;
    m_source = source;
    m_run = runOf(source);
    m_bytesShown = 0;
    m_output->clear();
    m_lastLine->show({});
    setExpanded(false);
    setVisible(m_run != nullptr);
    m_timer.start();
    poll();
}

void ProgramBar::poll()
{
    if (!m_run)
        return m_timer.stop();
    // Before the output, so that none comes after the last look.
    const std::string ending = m_run->ending();
    if (!ending.empty())
        m_timer.stop();
    m_status->show(fontMetrics().elidedText(toQt(m_source.name), Qt::ElideMiddle, 300) + ' '
                   + (ending.empty() ? "is running" : toQt(ending)));
    m_save->setVisible(!ending.empty() && !m_showsRefused);
    if (const std::uint64_t printed = m_run->bytesPrinted(); std::exchange(m_bytesShown, printed) != printed) {
        const QString text = toQt(m_run->output()).trimmed();
        m_lastLine->show(text.mid(text.lastIndexOf('\n') + 1).right(300));
        if (!m_output->isHidden())
            setExpanded(true);
    }
    m_toggle->setVisible(m_bytesShown > 0);
}

void ProgramBar::setExpanded(bool isExpanded)
{
    m_toggle->setText(isExpanded ? "Hide output" : "Show output");
    m_output->setVisible(isExpanded);
    if (isExpanded && m_run) {
        m_output->setPlainText(toQt(m_run->output()).trimmed());
        m_output->verticalScrollBar()->triggerAction(QScrollBar::SliderToMaximum);
    }
}

const ProgramRun* runOf(const TraceSource& source)
{
    return dynamic_cast<const ProgramRun*>(source.producer.get());
}

} // namespace cachescope
