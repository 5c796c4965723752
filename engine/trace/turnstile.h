#pragma once

#include <atomic>
#include <chrono>
#include <condition_variable>
#include <mutex>
#include <thread>

namespace cachescope {

/// Lets numbered pieces of work through one at a time, in order.
class Turnstile
{
public:
    void await(std::uint64_t ticket)
    {
        // A turn takes about as long as waking a sleeping thread does, so a short wait is spent awake.
        const auto patience = std::chrono::steady_clock::now() + std::chrono::microseconds(300);
        while (m_next.load(std::memory_order_acquire) != ticket) {
            if (std::chrono::steady_clock::now() > patience) {
                std::unique_lock lock(m_mutex);
                m_passed.wait(lock, [&] { return m_next == ticket; });
                return;
            }
            std::this_thread::yield();
        }
    }

    void pass()
    {
        {
            const std::lock_guard lock(m_mutex);
            ++m_next;
        }
        m_passed.notify_all();
    }

private:
    std::atomic<std::uint64_t> m_next = 0;
    std::mutex m_mutex;
    std::condition_variable m_passed;
};

} // namespace cachescope
