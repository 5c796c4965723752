#include "engine/session/analyst.h"

#include "engine/session/gathering.h"
#include "engine/session/plan.h"
#include "engine/session/questions/locality.h"

namespace cachescope {
namespace {

bool showsDrafts(const View& view)
{
    return std::ranges::any_of(view.topics, [](const Topic* topic) {
        return std::ranges::count(topic->steps, Topic::Stage::Drafts, &Topic::Step::stage) > 0;
    });
}

} // namespace

Analyst::Analyst(Results results, RunMode mode, std::function<void()> news)
    : m_results(std::move(results))
    , m_mode(mode)
    , m_news(std::move(news))
{
}

void Analyst::receive(Delivery delivery)
{
    m_results = std::move(delivery.results);
    if (delivery.miniatures && !m_liveDrafts)
        m_liveDrafts = std::make_unique<LiveDrafts>(m_news);
    if (delivery.miniatures)
        m_liveDrafts->receive(std::move(delivery.miniatures));
    else
        m_liveDrafts.reset();
    m_error = delivery.error;
    if (delivery.trace)
        m_inquiry =
            std::make_unique<Inquiry>(Excerpt::whole(delivery.trace), m_mode, std::move(delivery.answers), m_news);
}

const Results& Analyst::update(const View& view)
{
    if (m_liveDrafts && showsDrafts(view))
        m_liveDrafts->update(m_results, view);
    if (!m_inquiry)
        return m_results;
    const bool isNewView = std::exchange(m_plannedView, view) != view;
    // What failed for lack of room may work for the next request.
    if (isNewView) {
        m_error = nullptr;
        m_inquiry->retryForLackOfRoom();
    }
    try {
        if (!m_error)
            advance(view, isNewView);
    } catch (const std::exception&) {
        m_error = std::current_exception();
        m_inquiry->stop();
    }
    m_results.failure = m_error ? std::optional(Failure::from(m_error)) : std::nullopt;
    m_results.tasksLeft = m_inquiry->tasksLeft();
    return m_results;
}

void Analyst::advance(const View& view, bool isNewView)
{
    const ResolvedView resolved = ResolvedView::of(m_results, view);
    if (m_inquiry->collect() || isNewView)
        m_inquiry->pursue([&](Asker& asker) { m_results.failedTopics = askForView(asker, view, resolved); });

    // Until a new working set or new findings are there, the old ones stay in view.
    const Answers& answers = m_inquiry->answers();
    if (auto series = answers.to(WorkingSetOf{resolved.window, resolved.unit}))
        m_results.workingSet = std::move(series);
    if (auto whole = findingsIn(answers, {}, resolved))
        m_results.whole = std::move(whole);
    m_results.selected = view.selection ? findingsIn(answers, view.selection, resolved) : std::nullopt;
    m_results.selection = view.selection;
    m_results.answers = answers.latest();
}

} // namespace cachescope
