#include "ui/features/steps/steps_page.h"

#include <QKeyEvent>
#include <QPainter>
#include <QScrollBar>

namespace cachescope {

StepsView::StepsView()
{
    setAccessibleName("Steps");
    setFrameShape(NoFrame);
    setFocusPolicy(Qt::StrongFocus);
    verticalScrollBar()->setSingleStep(26);
}

void StepsView::setSteps(std::shared_ptr<const Steps> steps)
{
    if (steps && std::exchange(m_count, steps->steps.size()) != steps->steps.size())
        m_current = m_count - 1;
    m_steps = std::move(steps);
    fitToRoom();
    viewport()->update();
}

StepsPainter StepsView::table() const
{
    return {*m_steps, static_cast<double>(m_zoom > 1 ? QWIDGETSIZE_MAX : viewport()->width())};
}

void StepsView::fitToRoom()
{
    // A table that fits in one band grows, up to twice its size.
    const QPointF corner = m_steps ? StepsPainter(*m_steps, QWIDGETSIZE_MAX).columnOf(m_count - 1).bottomRight()
                                   : QPointF(width(), height());
    m_zoom = std::clamp(std::min(width() / (corner.x() + 4), height() / (corner.y() + 4)), 1.0, 2.0);
    verticalScrollBar()->setRange(0, m_steps ? qRound(m_zoom * table().height()) - viewport()->height() : 0);
    verticalScrollBar()->setPageStep(viewport()->height());
}

void StepsView::moveTo(std::size_t step)
{
    m_current = std::min(step, m_count - 1);
    const QRect column = table().columnOf(m_current).toRect();
    const int lowest = column.bottom() + 3 - viewport()->height();
    verticalScrollBar()->setValue(std::min(std::max(verticalScrollBar()->value(), lowest), column.top() - 2));
    viewport()->update();
    emit stepped();
}

void StepsView::paintEvent(QPaintEvent*)
{
    if (!m_steps)
        return;
    QPainter painter(viewport());
    painter.setRenderHint(QPainter::Antialiasing);
    painter.translate(0, -verticalScrollBar()->value());
    painter.scale(m_zoom, m_zoom);
    table().paint(painter, Theme::current(), m_current, viewport()->rect().translated(0, verticalScrollBar()->value()));
}

void StepsView::resizeEvent(QResizeEvent*)
{
    fitToRoom();
}

void StepsView::keyPressEvent(QKeyEvent* event)
{
    switch (m_steps ? event->key() : 0) {
    case Qt::Key_Left:
        return moveTo(std::max<std::size_t>(m_current, 1) - 1);
    case Qt::Key_Right:
        return moveTo(m_current + 1);
    case Qt::Key_Home:
        return moveTo(0);
    case Qt::Key_End:
        return moveTo(m_count);
    default:
        QAbstractScrollArea::keyPressEvent(event);
    }
}

void StepsView::mousePressEvent(QMouseEvent* event)
{
    if (!m_steps)
        return;
    const StepsPainter layout = table();
    for (std::size_t step = 0; step < m_count; ++step) {
        if (layout.columnOf(step).contains((event->position() + QPointF(0, verticalScrollBar()->value())) / m_zoom))
            return moveTo(step);
    }
}

StepsPage::StepsPage(Document& document)
    : m_document(document)
    , m_title(named(new ElidedLabel("title"), "Steps' title"))
    , m_policy(named(new QComboBox, "Policy to step through"))
    , m_sentence(named(new ElidedLabel, "This step"))
    , m_view(new StepsView)
{
    setProperty("role", "card");
    m_policy->setSizeAdjustPolicy(QComboBox::AdjustToContents);
    auto* layout = new QVBoxLayout(this);
    layout->addLayout(makeRow({m_policy, m_title, nullptr, plainLabel("← and → step, Home starts over", "muted")}));
    layout->addWidget(m_sentence);
    layout->addWidget(m_view, 1);
    connect(m_policy, &QComboBox::activated, this, [this](int index) {
        m_document.editChartOptions(
            [&](ChartOptions& options) { options.chosenPolicy = m_document.scene()->policies().at(index).alone(); });
        m_view->setFocus();
    });
    connect(m_view, &StepsView::stepped, this, &StepsPage::refresh);
    connect(&document, &Document::changed, this, &StepsPage::refresh);
}

void StepsPage::showEvent(QShowEvent*)
{
    refresh();
    m_view->setFocus();
}

void StepsPage::refresh()
{
    const auto scene = m_document.scene();
    if (!scene || !isVisible())
        return;
    const ChartContext context{*scene, m_document.chartOptions(), Theme::current()};
    const std::optional<Policy> policy = context.chosenPolicy();
    QStringList titles;
    for (const Policy& shown : scene->policies())
        titles.append(toQt(shown.title()));
    if (m_policy->property("titles") != titles) {
        m_policy->setProperty("titles", titles);
        m_policy->clear();
        m_policy->addItems(titles);
    }
    m_policy->setCurrentText(policy ? toQt(policy->title()) : "");
    m_title->show(toQt("at " + scene->describe(scene->resolved().capacities[0]) + scene->first().mention(" on ")));
    const auto steps = policy ? stepsIn(scene->first(), *policy) : nullptr;
    const bool hasSteps = steps && !steps->steps.empty();
    m_view->setSteps(hasSteps ? steps : nullptr);
    if (hasSteps)
        m_sentence->show(toQt(steps->sentenceFor(m_view->current())));
    else
        m_sentence->show(steps ? asSentence(tooManyFrames())
                               : (policy ? context.waitingText(stepsTopic) : "No policy is shown."));
}

} // namespace cachescope
