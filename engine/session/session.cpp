#include "engine/session/session.h"

#include "engine/core/parallel.h"
#include "engine/session/analyst.h"
#include "engine/session/saving/saved_analysis.h"

namespace cachescope {
namespace {

Results resultsAt(Results::Stage stage, const TraceSource& source)
{
    Results results;
    results.stage = stage;
    results.info.name = source.name;
    return results;
}

bool hasLoaded(const Results& results)
{
    return results.stage != Results::Stage::Opening && results.stage != Results::Stage::Loading;
}

} // namespace

Session::Session(TraceSource source, ReadOptions options, View view, std::function<void()> changed, RunMode mode)
    : m_source(std::move(source))
    , m_options(std::move(options))
    , m_changed(std::move(changed))
    , m_view(std::move(view))
    , m_results(shared(resultsAt(Results::Stage::Opening, m_source)))
    , m_window(m_view.window.value_or(Records()).count())
    , m_coordinator([this, mode](const std::stop_token& stop) { coordinate(stop, mode); })
    , m_loader([this, mode] { load(mode); })
{
}

void Session::setView(const View& view)
{
    m_window = view.window.value_or(Records()).count();
    const std::lock_guard lock(m_mutex);
    m_view = view;
    ++m_viewsGiven;
    m_bell.ring();
}

std::shared_ptr<const Results> Session::results() const
{
    const std::lock_guard lock(m_mutex);
    return currentResults();
}

std::shared_ptr<const Results> Session::currentResults() const
{
    if (m_viewsPlanned == m_viewsGiven || m_results->stage != Results::Stage::Ready || m_results->isSaved())
        return m_results;
    auto marked = std::make_shared<Results>(*m_results);
    marked->isPlanning = true;
    return marked;
}

void Session::abandon()
{
    stopLoading();
    m_coordinator.request_stop();
}

std::shared_ptr<const Results> Session::waitUntilLoaded()
{
    return waitUntil(hasLoaded);
}

std::shared_ptr<const Results> Session::waitUntilCounted()
{
    std::shared_ptr<const Results> loaded = waitUntilLoaded();
    if (loaded->info.counts.census == Census::Exact)
        return loaded;
    std::unique_lock lock(m_mutex);
    View view = m_view;
    lock.unlock();
    view.askFor({&censusTopic});
    setView(view);
    loaded = waitUntilIdle();
    if (loaded->failedTopics.contains(&censusTopic))
        std::rethrow_exception(loaded->failedTopics.at(&censusTopic).error);
    return loaded;
}

std::shared_ptr<const Results> Session::waitUntilIdle()
{
    return waitUntil([](const Results& results) { return hasLoaded(results) && !results.isBusy(); });
}

std::shared_ptr<const Results> Session::waitUntil(bool (*isDone)(const Results&))
{
    std::unique_lock lock(m_mutex);
    for (LongStep step; m_viewsPlanned != m_viewsGiven || !(m_error || isDone(*m_results)); m_published.wait(lock)) {
        if (m_results->stage == Results::Stage::Loading)
            step.report({"Reading", m_results->progress.fraction, 0, m_results->info.counts.records});
        else if (m_results->activity)
            step.report(m_results->activity->progress);
    }
    if (m_error)
        std::rethrow_exception(m_error);
    return m_results;
}

void Session::coordinate(const std::stop_token& stop, RunMode mode)
{
    const auto ring = [this] { m_bell.ring(); };
    const std::stop_callback onStop(stop, ring);
    Analyst analyst(*results(), mode, ring);
    for (m_bell.wait(); !stop.stop_requested(); m_bell.wait()) {
        std::uint64_t viewsGiven = 0;
        std::shared_ptr<const Results> updated;
        std::exception_ptr error;
        try {
            std::unique_lock viewLock(m_mutex);
            viewsGiven = m_viewsGiven;
            const View view = m_view;
            viewLock.unlock();
            std::unique_lock deliveryLock(m_deliveryMutex);
            const std::unique_ptr<Delivery> delivery = std::move(m_delivery);
            deliveryLock.unlock();

            if (delivery)
                analyst.receive(std::move(*delivery));
            updated = shared(analyst.update(view));
            error = analyst.error();
        } catch (const std::exception&) {
            error = std::current_exception(); // No memory even for a snapshot, so the last one stays.
        }
        {
            // Swapping leaves the older results, which may be large, to be freed outside the lock.
            const std::lock_guard lock(m_mutex);
            if (updated)
                m_results.swap(updated);
            m_error = error;
            m_viewsPlanned = viewsGiven;
        }
        m_published.notify_all();
        m_changed();
    }
}

void Session::deliver(Delivery delivery)
{
    auto newest = std::make_unique<Delivery>(std::move(delivery));
    const std::lock_guard lock(m_deliveryMutex);
    m_delivery.swap(newest);
    m_bell.ring();
}

void Session::load(RunMode mode)
{
    if (mode == RunMode::Interactive)
        giveWayToOtherThreads();
    const auto window = [this] {
        const Records chosen(m_window);
        return chosen == Records() ? std::nullopt : std::optional(chosen);
    };
    const auto publish = [this](Delivery delivery) { deliver(std::move(delivery)); };
    try {
        if (!isSavedAnalysis(m_source.path))
            return deliver(loadLive(m_source, m_options, mode, {window, publish}, m_stopLoading.get_token()));
        Results saved = readSavedAnalysis(m_source.path);
        if (m_options.strict && !saved.info.warnings.empty())
            throw InputError(m_source.name + ": " + saved.info.warnings.front());
        deliver({std::move(saved)});
    } catch (const Cancelled&) {
        deliver({resultsAt(Results::Stage::Cancelled, m_source)});
    } catch (const std::exception&) {
        Delivery failed{.results = resultsAt(Results::Stage::Failed, m_source), .error = std::current_exception()};
        failed.results.failure = Failure::from(failed.error);
        deliver(std::move(failed));
    }
}

} // namespace cachescope
