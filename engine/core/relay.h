#pragma once

#include "engine/core/resources.h"

#include <array>
#include <condition_variable>
#include <functional>
#include <mutex>
#include <thread>
#include <vector>

namespace cachescope {

/// Passes batches through stages, each of which sees them one at a time and in order. Any free thread takes any stage
/// that has work, and so does the sender while it waits, since which stage is slowest depends on the input.
template <typename Batch>
class Relay
{
public:
    using Stage = std::function<void(Batch&)>;
    /// batch() gives this many in turn.
    static constexpr std::size_t batches = 8;

    explicit Relay(std::vector<Stage> stages)
        : m_stages(std::move(stages))
        , m_states(m_stages.size())
    {
        try {
            while (m_helpers.size() < std::min<std::size_t>(resources::threads() - 1, m_stages.size()))
                m_helpers.emplace_back([this](const std::stop_token& stop) { serve(stop); });
        } catch (const std::system_error&) {
            return; // Fewer threads give the same result.
        }
    }

    /// The batch to fill next. Batches are reused, and this one is as the last stage left it.
    Batch& batch() { return m_batches[m_sent % m_batches.size()]; }

    /// Both hand over batch(), and rethrow what a stage has thrown. sendLast() also waits until every batch has passed
    /// every stage; more may be sent after it.
    void send() { sendAndWait(m_helpers.empty() ? 0 : m_batches.size() - 1); }
    void sendLast() { sendAndWait(0); }

private:
    using Lock = std::unique_lock<std::mutex>;

    struct State
    {
        std::size_t passed = 0;
        bool isRunning = false;
    };

    void sendAndWait(std::size_t mostWaiting)
    {
        Lock lock(m_mutex);
        ++m_sent;
        m_changed.notify_all();
        while (!m_error && m_sent - m_states.back().passed > mostWaiting) {
            // The sender takes the earliest stage and the helpers the latest, so that a stage's tables seldom change
            // cores.
            if (const std::size_t stage = readyStage(true); stage < m_stages.size())
                run(stage, lock);
            else
                m_changed.wait(lock);
        }
        if (m_error)
            std::rethrow_exception(m_error);
    }

    void serve(const std::stop_token& stop)
    {
        Lock lock(m_mutex);
        while (m_changed.wait(lock, stop, [&] { return readyStage(false) < m_stages.size(); })
               && !stop.stop_requested())
            run(readyStage(false), lock);
    }

    /// The number of stages if none has work.
    std::size_t readyStage(bool prefersEarliest) const
    {
        for (std::size_t tried = 0; tried < m_stages.size() && !m_error; ++tried) {
            const std::size_t stage = prefersEarliest ? tried : m_stages.size() - 1 - tried;
            if (!m_states[stage].isRunning
                && m_states[stage].passed < (stage == 0 ? m_sent : m_states[stage - 1].passed))
                return stage;
        }
        return m_stages.size();
    }

    void run(std::size_t stage, Lock& lock)
    {
        State& state = m_states[stage];
        state.isRunning = true;
        lock.unlock();
        std::exception_ptr error;
        try {
            m_stages[stage](m_batches[state.passed % m_batches.size()]);
        } catch (...) {
            error = std::current_exception();
        }
        lock.lock();
        m_error = m_error ? m_error : error;
        state = {state.passed + 1, false};
        m_changed.notify_all();
    }

    std::vector<Stage> m_stages;
    std::vector<State> m_states;
    std::array<Batch, batches> m_batches;
    std::mutex m_mutex;
    std::condition_variable_any m_changed;
    std::size_t m_sent = 0;
    std::exception_ptr m_error;
    std::vector<std::jthread> m_helpers;
};

} // namespace cachescope
