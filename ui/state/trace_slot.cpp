#include "ui/state/trace_slot.h"

namespace cachescope {

using Stage = Results::Stage;

void TraceSlot::open(const OpenRequest& request, const View& view)
{
    retire(m_incoming);
    m_incoming = {request,
                  std::make_shared<Session>(request.source, request.options, view, m_changed, RunMode::Interactive)};
}

void TraceSlot::stopLoading()
{
    // Stop means the newer of two loads.
    if (const std::optional<Entry>& entry = m_incoming ? m_incoming : m_shown)
        entry->session->stopLoading();
}

void TraceSlot::clear()
{
    retire(m_incoming);
    retire(m_shown);
    retire(m_previous);
}

std::shared_ptr<const Results> TraceSlot::resultsFor(const View& view)
{
    if (!m_shown)
        return nullptr;
    if (std::exchange(m_shown->givenView, view) != view)
        m_shown->session->setView(view);
    return m_shown->session->results();
}

std::shared_ptr<const Results> TraceSlot::arrival() const
{
    const auto results = m_incoming ? m_incoming->session->results() : nullptr;
    return results && results->hasData() ? results : nullptr;
}

void TraceSlot::acceptArrival()
{
    // A trace that was itself still loading is no better to go back to than the one before it.
    if (m_shown && !m_previous) {

        m_shown->session->stopLoading();
        resultsFor(View());
        m_previous = std::exchange(m_shown, std::nullopt);
    }
    retire(m_shown);
    m_shown = std::exchange(m_incoming, std::nullopt);
}

std::optional<TraceSlot::Refusal> TraceSlot::takeIncomingFailure()
{
    const auto results = m_incoming ? m_incoming->session->results() : nullptr;
    if (!m_incoming || !results || (results->stage != Stage::Failed && results->stage != Stage::Cancelled))
        return std::nullopt;
    auto refusal = results->failure ? std::optional(Refusal{m_incoming->request, *results->failure}) : std::nullopt;
    retire(m_incoming);
    return refusal;
}

std::optional<TraceSlot::Refusal> TraceSlot::takeShownFailure()
{
    if (!m_shown)
        return std::nullopt;
    const auto results = m_shown->session->results();
    if (results->stage == Stage::Ready)
        retire(m_previous);
    if (results->stage != Stage::Failed && results->stage != Stage::Cancelled)
        return std::nullopt;
    const Refusal refusal{m_shown->request, results->failure.value_or(Failure{"stopped before anything was read"})};
    retire(m_shown);
    m_shown = std::exchange(m_previous, std::nullopt);
    return refusal;
}

void TraceSlot::retire(std::optional<Entry>& entry)
{
    if (!entry)
        return;
    entry->session->abandon();
    m_sessionCleanupPool.start([session = std::move(entry->session)]() mutable { session.reset(); });
    entry.reset();
}

} // namespace cachescope
