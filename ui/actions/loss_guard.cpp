#include "ui/actions/loss_guard.h"

#include "ui/common/text.h"

#include <QMessageBox>
#include <QPushButton>

namespace cachescope {

LossGuard::LossGuard(const Document& document, Exporter& exporter, QWidget* window)
    : m_document(document)
    , m_exporter(exporter)
    , m_window(window)
{
}

std::vector<TraceSource> LossGuard::unsavedTraces(Dropping dropping, const TraceProducer* kept) const
{
    const OpenTraces& traces = m_document.traces();
    std::vector<TraceSource> unsaved;
    for (const TraceSlot* slot : {&traces.first, &traces.second}) {
        if (slot == &traces.first && dropping == Dropping::ComparedTrace)
            continue;
        for (const auto* entry : {&slot->shown(), &slot->incoming()}) {
            const auto producer = *entry ? (*entry)->request.source.producer : nullptr;
            if (producer && producer.get() != kept && !producer->isSaved()
                && std::ranges::count(unsaved, producer, &TraceSource::producer) == 0)
                unsaved.push_back((*entry)->request.source);
        }
    }
    return unsaved;
}

bool LossGuard::wouldLoseAnything(Dropping dropping) const
{
    return !unsavedTraces(dropping, nullptr).empty() || m_exporter.waitingExports() > 0;
}

void LossGuard::confirm(Dropping dropping, const std::function<void()>& proceed, const TraceProducer* kept)
{
    const std::vector<TraceSource> unsaved = unsavedTraces(dropping, kept);
    QStringList losses;
    for (const TraceSource& source : unsaved)
        losses.append(QString("The %1 of “%2” %3.")
                          .arg(toQt(source.producer->noun()), toQt(source.name),
                               source.producer->isRunning() ? "is still being made" : "has not been saved"));
    if (const std::size_t waiting = m_exporter.waitingExports(); waiting > 0)
        losses.append(waiting == 1 ? "An export is still waiting for its data."
                                   : QString("%1 exports are still waiting for their data.").arg(waiting));
    if (losses.isEmpty())
        return proceed();

    auto* question =
        new QMessageBox(QMessageBox::Warning, "Unsaved Work", losses.join('\n'), QMessageBox::NoButton, m_window);
    question->setAttribute(Qt::WA_DeleteOnClose);
    question->setTextFormat(Qt::PlainText);
    // The next step may open a dialog of its own, so the question must have closed by then.
    const auto addAnswer = [&](const QString& text, QMessageBox::ButtonRole role, const std::function<void()>& act) {
        connect(question->addButton(text, role), &QPushButton::clicked, this,
                [this, act] { QMetaObject::invokeMethod(this, act, Qt::QueuedConnection); });
    };
    const auto finished =
        std::ranges::find_if(unsaved, [](const TraceSource& source) { return !source.producer->isRunning(); });
    if (finished != unsaved.end() && m_document.scene()) {
        addAnswer("&Save " + capitalized(std::string(finished->producer->noun())) + "…", QMessageBox::AcceptRole,
                  [=, this, producer = finished->producer] {
                      m_exporter.askAndSaveProduced(producer, [=, this] { confirm(dropping, proceed, kept); });
                  });
    }
    addAnswer("&Discard", QMessageBox::DestructiveRole, [this, proceed] {
        m_exporter.dropWaitingExports();
        proceed();
    });
    question->setDefaultButton(question->addButton(QMessageBox::Cancel));
    question->open();
}

} // namespace cachescope
