#pragma once

#include "engine/core/resources.h"

#include <array>
#include <condition_variable>
#include <functional>
#include <mutex>
#include <thread>

namespace cachescope {

/// Hands batches, in order, to `consume` on a second thread. If only one thread may be used, sending calls `consume`
/// directly.
template <typename Batch>
class Relay
{
public:
    using Consume = std::function<void(Batch&)>;

    explicit Relay(Consume consume)
        : m_consume(std::move(consume))
    {
        if (resources::threads() > 1)
            m_thread = std::jthread([this](const std::stop_token& stop) { serve(stop); });
    }

    /// The batch to fill next. Batches are reused, and this one is as `consume` left it.
    Batch& batch() { return m_batches[m_sent % m_batches.size()]; }

    /// Both hand over batch(), and rethrow what `consume` has thrown. sendLast() also waits until every batch is
    /// consumed.
    void send() { sendAndWait(m_batches.size() - 1); }
    void sendLast() { sendAndWait(0); }

private:
    void sendAndWait(std::size_t mostWaiting)
    {
        if (!m_thread.joinable())
            return m_consume(batch());
        std::unique_lock lock(m_mutex);
        ++m_sent;
        m_changed.notify_all();
        m_changed.wait(lock, [&] { return m_error || m_sent - m_consumed <= mostWaiting; });
        if (m_error)
            std::rethrow_exception(m_error);
    }

    void serve(const std::stop_token& stop)
    {
        std::unique_lock lock(m_mutex);
        while (!m_error && m_changed.wait(lock, stop, [&] { return m_consumed < m_sent; }) && !stop.stop_requested()) {
            lock.unlock();
            std::exception_ptr error;
            try {
                m_consume(m_batches[m_consumed % m_batches.size()]);
            } catch (...) {
                error = std::current_exception();
            }
            lock.lock();
            m_error = error;
            ++m_consumed;
            m_changed.notify_all();
        }
    }

    Consume m_consume;
    std::array<Batch, 8> m_batches;
    std::mutex m_mutex;
    std::condition_variable_any m_changed;
    std::size_t m_sent = 0;
    std::size_t m_consumed = 0;
    std::exception_ptr m_error;
    std::jthread m_thread;
};

} // namespace cachescope
