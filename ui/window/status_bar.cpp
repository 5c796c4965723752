#include "ui/window/status_bar.h"

#include "engine/core/humanize.h"

namespace cachescope {
namespace {

constexpr int progressSteps = 1000;

QString loadingText(const LoadProgress& progress)
{
    QStringList parts{"Reading "
                          + toQt(progress.fraction ? percent(*progress.fraction, 0) : shortBytes(progress.bytesRead)),
                      toQt(shortBytes(progress.bytesPerSecond())) + "/s"};
    if (const auto left = progress.timeLeft())
        parts.append(toQt(shortDuration(std::ceil(left->count()))) + " left");
    return parts.join(" · ");
}

QString activityText(const Activity& activity)
{
    QString text = toQt(activity.progress.text());
    // The steps that follow may take any time.
    if (!activity.timeLeft)
        return text;
    return text + " · " + toQt(shortDuration(std::ceil(activity.timeLeft->count())))
           + (activity.progress.stepsToFollow > 0 ? " left in this one" : " left");
}

QString loadedText(const Results& results, std::size_t tasksLeft, const Activity* activity)
{
    QStringList parts;
    if (activity)
        parts.append(activityText(*activity));
    else if (!results.isSaved())
        parts.append(QString(results.info.isPartial ? "Stopped after %1, read in %2" : "Read %1 in %2")
                         .arg(toQt(shortBytes(results.progress.bytesRead)),
                              toQt(shortDuration(results.progress.elapsed.count()))));
    if (tasksLeft > 0 && !activity)
        parts.append("refining, " + toQt(counted(tasksLeft, "step")) + " to go");
    parts.append(results.info.sampling().isActive() ? "≈ marks an estimate from the sample"
                                                    : "≈ marks an estimate; every other figure is exact");
    return parts.join(" · ");
}

} // namespace

StatusBar::StatusBar(Document& document)
    : m_document(document)
    , m_text(named(new ElidedLabel("muted"), "Status"))
    , m_progress(named(new QProgressBar, "Reading progress"))
    , m_stop(new QPushButton("Stop"))
{
    m_progress->setTextVisible(false);
    m_progress->setFixedWidth(180);
    m_text->setContentsMargins(8, 0, 0, 0);
    m_stop->setToolTip("Stop reading, and keep what was read");
    // The bar keeps its height when the button goes, so the charts do not jump.
    setMinimumHeight(m_stop->sizeHint().height() + 6);
    setSizeGripEnabled(false);
    setContentsMargins(0, 0, 6, 0);
    addWidget(m_text, 1);
    addPermanentWidget(m_progress);
    addPermanentWidget(m_stop);
    connect(m_stop, &QPushButton::clicked, &document, &Document::stopLoading);
    connect(&document, &Document::changed, this, &StatusBar::refresh);
    refresh();
}

void StatusBar::refresh()
{
    const auto scene = m_document.scene();
    const Results* loading = nullptr;
    const Activity* activity = nullptr;
    std::size_t tasksLeft = 0;
    for (const Subject& subject : m_document.subjects()) {
        tasksLeft += subject.results().tasksLeft;
        if (const std::optional<Activity>& own = subject.results().activity)
            activity = &*own;
        if (subject.results().stage == Results::Stage::Loading)
            loading = &subject.results();
    }
    if (const auto name = m_document.traces().awaitedName())
        m_text->setText("Waiting for " + toQt(*name) + "…");
    else if (loading)
        m_text->setText(loadingText(loading->progress));
    else
        m_text->setText(scene ? loadedText(scene->first().results(), tasksLeft, activity) : QString());

    const std::optional<double> fraction =
        loading ? loading->progress.fraction : (activity ? activity->progress.fraction : std::nullopt);
    m_progress->setMaximum(fraction ? progressSteps : 0);
    m_progress->setValue(static_cast<int>(fraction.value_or(0) * progressSteps));
    m_progress->setVisible(m_document.isLoading() || fraction);
    m_stop->setVisible(m_document.isLoading());
}

} // namespace cachescope
