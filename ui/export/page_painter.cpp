#include "ui/export/page_painter.h"

#include "engine/session/messages/setting_names.h"
#include "ui/charts/marker_painter.h"
#include "ui/charts/plot_scene.h"
#include "ui/common/text.h"

#include <QPainter>

namespace cachescope {
namespace {

constexpr int wrapped = Qt::TextWordWrap | Qt::AlignTop;

} // namespace

PagePainter::PagePainter(QPainter& painter, const ChartContext& context, QSizeF page)
    : m_painter(painter)
    , m_context(context)
    , m_content(QRectF(QPointF(), page).adjusted(margin, margin - 4, -margin, 8 - margin))
{
    m_painter.fillRect(QRectF(QPointF(), page), Qt::white);
    m_painter.setRenderHint(QPainter::Antialiasing);
}

void PagePainter::paintFigure(const Exhibit& exhibit)
{
    const Scene& scene = m_context.scene;
    const ChartSpec spec = exhibit.chart(m_context);

    const bool marksSelection = spec.isOverTime && scene.view().selection;
    QRectF room = m_content;
    paintHeading(room, spec.title + ": " + toQt(scene.title()),
                 toQt(exhibit.caption ? exhibit.caption(scene) : scene.settings())
                     + (marksSelection ? " (marked; this chart runs through the whole trace)" : ""));
    paintFootnotes(room, exhibit.footnote ? exhibit.footnote(scene) : "");
    paintChart(room, spec);
}

void PagePainter::paintText(QRectF& room, const QString& text, int pixelSize, const QColor& color, bool bold)
{
    if (text.isEmpty())
        return;
    m_painter.setFont(chartFont(pixelSize, bold));
    m_painter.setPen(color);
    QRectF used;
    m_painter.drawText(room, wrapped, text, &used);
    room.setTop(used.bottom() + 3);
}

void PagePainter::paintHeading(QRectF& room, const QString& title, const QString& settings)
{
    const Scene& scene = m_context.scene;
    paintText(room, QFontMetricsF(chartFont(18, true)).elidedText(title, Qt::ElideMiddle, room.width() - 4), 18,
              m_context.theme.text, true);
    paintText(room, toQt(scene.description()), 12, m_context.theme.mutedText);
    paintText(room, settings, 12, m_context.theme.mutedText);
    room.setTop(room.top() + 8);
}

void PagePainter::paintFootnotes(QRectF& room, const std::string& first)
{
    QStringList notes = first.empty() ? QStringList() : QStringList(toQt(first));
    for (const Subject& subject : m_context.scene.subjects()) {
        for (const auto* remarks : {&subject.info().warnings, &subject.info().notes}) {
            for (const std::string& remark : *remarks)
                notes.append(asSentence(remark));
        }
        if (const std::string hint = playbackHint(subject.info(), Audience::Window); !hint.empty())
            notes.append(asSentence(hint));
        if (subject.results().tasksLeft > 0)
            notes.append("The curves were still being refined; those marked ≈ are drafts.");
    }
    notes.removeDuplicates();
    if (notes.isEmpty())
        return;
    const double height = QFontMetricsF(chartFont(10)).boundingRect(room, wrapped, notes.join(' ')).height();
    QRectF foot(room.left(), room.bottom() - height, room.width(), height + margin / 2);
    room.setBottom(foot.top() - 4);
    paintText(foot, notes.join(' '), 10, m_context.theme.mutedText);
}

void PagePainter::paintChart(const QRectF& room, const ChartSpec& spec)
{
    PlotScene().paint(m_painter, spec, m_context.theme, room);
    MarkerPainter(spec, m_context.theme, room).paintMarkers(m_painter);
}

void PagePainter::paintTitledChart(QRectF room, ChartMaker chart)
{
    const ChartSpec spec = chart(m_context);
    paintText(room, spec.title, 14, m_context.theme.text, true);
    paintChart(room, spec);
}

} // namespace cachescope
