#include "engine/analysis/session.h"

#include "engine/analysis/loader.h"
#include "engine/core/parallel.h"
#include "engine/report/saved_analysis.h"

namespace cachescope {

Session::Session(TraceSource source, ReadOptions options, View view, std::function<void()> changed, RunMode mode)
    : m_source(std::move(source))
    , m_options(std::move(options))
    , m_changed(std::move(changed))
    , m_scheduler({.plan =
                       [this](Plan& plan) {
                           if (!m_isAbandoned)
                               planWork(m_state, plan);
                       },
                   .fail = [this](const std::exception_ptr& error) { fail(error); },
                   .notify = m_changed,
                   .givesWay = mode == RunMode::Interactive})
{
    m_state.view = std::move(view);
    m_state.results.info.name = m_source.name;
    m_loader = std::jthread([this, mode] { load(mode); });
}

Session::~Session()
{
    abandon();
}

void Session::setView(const View& view)
{
    m_scheduler.change([&] {
        // What failed for lack of room may work for the next request.
        if (m_state.results.stage == Results::Stage::Ready && view != m_state.view) {
            m_state.results.failure.reset();
            m_error = nullptr;
        }
        m_state.view = view;
    });
}

std::shared_ptr<const Results> Session::results() const
{
    auto copy = std::make_shared<Results>();
    m_scheduler.inspect([&](std::size_t tasksLeft) {
        *copy = m_state.results;
        copy->tasksLeft = tasksLeft;
    });
    return copy;
}

void Session::abandon()
{
    stopLoading();
    m_scheduler.change([this] { m_isAbandoned = true; });
}

std::shared_ptr<const Results> Session::waitUntilLoaded()
{
    if (m_loader.joinable())
        m_loader.join();
    return resultsOrThrow();
}

std::shared_ptr<const Results> Session::waitUntilIdle()
{
    waitUntilLoaded();
    m_scheduler.waitUntilIdle();
    return resultsOrThrow();
}

std::shared_ptr<const Results> Session::resultsOrThrow() const
{
    m_scheduler.inspect([this](std::size_t) {
        if (m_error)
            std::rethrow_exception(m_error);
    });
    return results();
}

void Session::fail(const std::exception_ptr& error)
{
    m_error = error;
    m_state.results.failure = Failure::from(error);
}

void Session::load(RunMode mode)
{
    if (mode == RunMode::Interactive)
        giveWayToOtherThreads();
    // Swapping leaves the older results, which may be large, to be freed outside the lock.
    const auto publish = [this](Results results) {
        m_scheduler.change([&] { std::swap(m_state.results, results); });
        m_changed();
    };
    const auto window = [this] {
        std::optional<Records> chosen;
        m_scheduler.inspect([&](std::size_t) { chosen = m_state.view.window; });
        return chosen;
    };
    try {
        if (isSavedAnalysis(m_source.path)) {
            Results saved = readSavedAnalysis(m_source.path);
            if (m_options.strict && !saved.info.warnings.empty())
                throw InputError(m_source.name + ": " + saved.info.warnings.front());
            return publish(std::move(saved));
        }
        LoadedTrace loaded = loadLive(m_source, m_options, mode, {window, publish}, m_stopLoading.get_token());
        auto excerpt = std::make_shared<const Excerpt>(Excerpt::whole(loaded.trace));
        m_scheduler.change([&] {
            std::swap(m_state.results, loaded.results);
            m_state.whole.excerpt = std::move(excerpt);
        });
    } catch (const Cancelled&) {
        m_scheduler.change([this] { m_state.results.stage = Results::Stage::Cancelled; });
    } catch (const std::exception&) {
        m_scheduler.change([this] {
            fail(std::current_exception());
            m_state.results.stage = Results::Stage::Failed;
        });
    }
    m_changed();
}

} // namespace cachescope
