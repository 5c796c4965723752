#include "engine/session/analyst.h"

#include "engine/session/gathering.h"
#include "engine/session/plan.h"
#include "engine/session/questions/locality.h"
#include "engine/session/sketch.h"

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
    m_streamed.stream = std::move(delivery.stream);
    if (m_streamed.stream) {
        m_streamed.info = m_results.info;
        m_streamed.isRead = m_results.stage == Results::Stage::Ready;
        m_results.isStreamed = true;
        return followStream();
    }
    m_inquiry.reset();
    if (delivery.trace) {
        delivery.answers.give(ExcerptOf(), shared(Excerpt::whole(delivery.trace)));
        m_inquiry = std::make_unique<Inquiry>(m_mode, std::move(delivery.answers), m_news);
    }
}

void Analyst::followStream()
{
    const std::size_t cuts = m_streamed.stream->cuts();
    if (std::exchange(m_cutsSeen, cuts) != cuts || !m_inquiry) {
        m_inquiry = std::make_unique<Inquiry>(m_mode, Answers(), m_news);
        m_results.whole.reset();
        m_results.workingSet.reset();
        m_nextDraft = Clock::now();
    }
    try {
        if (cuts > 0)
            m_streamed.stream->describeCut(m_streamed.info);
    } catch (const InputError&) {
        return fail(std::current_exception());
    }
    if (const Clock::time_point now = Clock::now(); m_streamed.isRead || now >= m_nextDraft) {
        m_streamed.draftedRecords = m_streamed.info.counts.records;
        m_nextDraft =
            now + std::clamp<Clock::duration>(2 * (now - m_start), std::chrono::seconds(1), std::chrono::seconds(10));
    }
    m_results.info = m_streamed.info;
    m_inquiry->give(StreamOf(), shared(m_streamed));
    m_needsPlan = true;
}

void Analyst::fail(const std::exception_ptr& error)
{
    m_error = error;
    m_results.stage = Results::Stage::Failed;
    m_results.failure = Failure::from(error);
    m_inquiry->stop();
}

const Results& Analyst::update(const View& view)
{
    if (m_liveDrafts && showsDrafts(view))
        m_liveDrafts->update(m_results, view);
    if (!m_inquiry || m_results.stage == Results::Stage::Failed)
        return m_results;
    if (std::exchange(m_plannedView, view) != view) {
        // What failed for lack of room may work for the next request.
        m_error = nullptr;
        m_inquiry->retryForLackOfRoom();
        m_needsPlan = true;
    }
    try {
        if (!m_error)
            advance(view);
        while (m_streamed.stream && m_streamed.stream->cuts() != m_cutsSeen) {
            followStream();
            if (m_results.stage == Results::Stage::Failed)
                return m_results;
            advance(view);
        }
    } catch (const std::exception&) {
        m_error = std::current_exception();
        m_inquiry->stop();
    }
    m_results.failure = m_error ? std::optional(Failure::from(m_error)) : std::nullopt;
    m_results.tasksLeft = m_inquiry->tasksLeft();
    m_results.activity = m_inquiry->activity();
    if (m_results.activity)
        m_results.activity->progress.stepsToFollow = std::max<std::size_t>(m_results.tasksLeft, 1) - 1;
    return m_results;
}

void Analyst::advance(const View& view)
{
    m_needsPlan = m_inquiry->collect() || m_needsPlan;
    const Answers& answers = m_inquiry->answers();
    if (const auto whole = answers.to(ExcerptOf()); !whole)
        showSketch(answers, m_results);
    else if (m_results.info.counts.census != Census::Exact)
        m_results.info = whole->trace->info();
    const ResolvedView resolved = ResolvedView::of(m_results, view);
    if (std::exchange(m_needsPlan, false))
        m_inquiry->pursue([&](Asker& asker) { m_results.failedTopics = askForView(asker, view, resolved); });

    // Until a new working set or new findings are there, the old ones stay in view.
    if (auto series = answers.to(WorkingSetOf{resolved.window, resolved.unit}))
        m_results.workingSet = std::move(series);
    if (auto whole = findingsIn(answers, {}, resolved))
        m_results.whole = std::move(whole);
    m_results.selected = view.selection ? findingsIn(answers, view.selection, resolved) : std::nullopt;
    m_results.selection = view.selection;
    m_results.answers = answers.latest();
}

} // namespace cachescope
