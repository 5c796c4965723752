#pragma once

#include <condition_variable>
#include <functional>
#include <list>
#include <map>
#include <mutex>
#include <thread>
#include <vector>

namespace cachescope {

/// Runs tasks on workers in the order given, and stops those that are no longer wanted. It knows nothing of their work.
class Scheduler
{
public:
    using TaskId = std::uint64_t;
    using Work = std::function<std::shared_ptr<const void>(const std::stop_token&)>;

    struct Task
    {
        TaskId id = 0;
        /// If all workers are busy, an urgent task stops a running one that is not urgent, which starts again later.
        bool isUrgent = false;
        Work work;
        /// The result may lead to more pressing tasks, so the worker that finishes this task stays idle until the next
        /// assign().
        bool isAwaited = false;
    };

    struct Outcome
    {
        TaskId id = 0;
        std::shared_ptr<const void> result = {};
        std::exception_ptr error = {};
    };

    /// With `givesWay`, the workers run at a low priority. A worker calls `finished` after each outcome with the lock
    /// held, so it must be quick.
    Scheduler(bool givesWay, std::function<void()> finished);
    Scheduler(const Scheduler&) = delete;
    Scheduler& operator=(const Scheduler&) = delete;
    ~Scheduler();

    /// Replaces all tasks, and runs up to `atOnce` at a time. A task is not started again if one with its id is
    /// running, or has an outcome that was not yet taken.
    void assign(std::list<Task> tasks, unsigned atOnce);
    /// The outcomes since the last call. A task that was stopped has no outcome.
    std::vector<Outcome> takeOutcomes();

private:
    using Lock = std::unique_lock<std::mutex>;

    void retire(TaskId id);
    void stopUnwanted();
    const Task* nextTask() const;
    void run(Task task, Lock& lock);
    void serve();

    bool m_givesWay;
    std::function<void()> m_finished;
    std::mutex m_mutex;
    std::condition_variable m_changed;
    std::list<Task> m_tasks;
    unsigned m_atOnce = 1;
    std::size_t m_heldWorkers = 0;
    std::map<TaskId, std::stop_source> m_running;
    std::vector<Outcome> m_outcomes;
    bool m_isClosing = false;
    std::vector<std::jthread> m_workers;
};

} // namespace cachescope
