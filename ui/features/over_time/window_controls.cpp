#include "ui/features/over_time/window_controls.h"

#include "engine/core/humanize.h"

namespace cachescope {

WindowControls::WindowControls(Document& document)
    : m_document(document)
    , m_slider(new StopSlider("Working-set window"))
{
    const auto setWindow = [this](std::uint64_t records) {
        m_document.editView([&](View& view) { view.window = Records(records); });
    };
    connect(m_slider, &StopSlider::moved, this, setWindow);
    m_edit = new CheckedEdit("Working-set window in records", [setWindow](const std::string& text) {
        const auto records = parseCount(text);
        if (!records || *records == 0)
            throw UsageError("the window is a number of records, from 1 up");
        setWindow(*records);
    });
    m_edit->setFixedWidth(fontMetrics().horizontalAdvance("100,000,000") + 14);
    connect(m_edit, &CheckedEdit::rejected, &document, &Document::declined);

    QHBoxLayout* row = makeRow({makeBuddyLabel("&Window", m_slider), m_slider, m_edit, plainLabel("records", "muted")});
    row->setStretch(1, 1);
    row->setContentsMargins(5, 0, 5, 2);
    setLayout(row);
    connect(&document, &Document::changed, this, &WindowControls::refresh);
}

void WindowControls::showEvent(QShowEvent*)
{
    refresh();
}

void WindowControls::refresh()
{
    const auto scene = m_document.scene();
    if (!scene || !isVisible())
        return;
    const bool isSaved = scene->first().results().isSaved();
    const std::uint64_t window = scene->resolved().window.count();
    m_slider->display(decimalStops(scene->info().counts.records), window);
    m_edit->display(toQt(groupedDigits(window)));
    m_slider->setEnabled(!isSaved);
    m_edit->setEnabled(!isSaved);
    m_slider->setToolTip(isSaved ? "Another window needs the trace itself, which a saved analysis does not hold." : "");
}

} // namespace cachescope
