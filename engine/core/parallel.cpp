#include "engine/core/parallel.h"

#include <sys/resource.h>
#include <unistd.h>

#include <algorithm>
#include <atomic>
#include <mutex>
#include <system_error>
#include <thread>
#include <vector>

namespace cachescope {

void runOnThreads(unsigned threads, const std::function<void()>& work)
{
    std::mutex mutex;
    std::exception_ptr failure;
    const auto guarded = [&] {
        try {
            work();
        } catch (...) {
            const std::lock_guard lock(mutex);
            if (!failure)
                failure = std::current_exception();
        }
    };
    {
        std::vector<std::jthread> helpers;
        for (unsigned i = 1; i < threads; ++i) {
            try {
                helpers.emplace_back(guarded);
            } catch (const std::system_error&) {
                break; // Fewer threads give the same result.
            }
        }
        guarded();
    }
    if (failure)
        std::rethrow_exception(failure);
}

void giveWayToOtherThreads()
{
    constexpr int niceness = 15;
    ::setpriority(PRIO_PROCESS, static_cast<id_t>(::gettid()), niceness);
}

void parallelFor(std::size_t count, unsigned threads, const std::function<void(std::size_t)>& work)
{
    std::atomic<std::size_t> next = 0;
    runOnThreads(static_cast<unsigned>(std::min<std::size_t>(threads, count)), [&] {
        try {
            for (std::size_t index = next++; index < count; index = next++)
                work(index);
        } catch (...) {
            next = count;
            throw;
        }
    });
}

} // namespace cachescope
