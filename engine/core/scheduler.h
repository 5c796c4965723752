#pragma once

#include <condition_variable>
#include <functional>
#include <list>
#include <mutex>
#include <string>
#include <thread>
#include <vector>

namespace cachescope {

/// Everything that still needs computing, most wanted first. A task's key must name all of its inputs.
class Plan
{
public:
    using Commit = std::function<void()>;

    struct Task
    {
        std::string key;
        bool isUrgent = false;
        std::function<Commit(const std::stop_token&)> work;
    };

    /// `compute` runs on a worker and may use only what it captured. `store` gets its result, under the lock.
    template <typename Compute, typename Store>
    void want(std::string key, Compute compute, Store store)
    {
        m_tasks.push_back({std::move(key), m_urgent, [compute, store](const std::stop_token& stop) -> Commit {
                               return [result = compute(stop), store]() mutable { store(std::move(result)); };
                           }});
    }

    /// Tasks that are added while this is on take the place of running background work.
    void setUrgent(bool urgent) { m_urgent = urgent; }
    void limitTo(unsigned parallelTasks) { m_limit = parallelTasks; }

private:
    friend class Scheduler;

    std::vector<Task> m_tasks;
    bool m_urgent = false;
    unsigned m_limit = 1;
};

/// Keeps workers on whatever the plan asks for. The plan is made anew after every change and every result, and a
/// running task that it no longer lists is stopped and its result dropped. So no stale result can ever be stored.
class Scheduler
{
public:
    struct Hooks
    {
        /// These two run under the lock, and must be quick.
        std::function<void(Plan&)> plan;
        std::function<void(std::exception_ptr)> fail;
        /// Runs on a worker, after a task has ended.
        std::function<void()> notify = [] {};
        /// Whether the workers run at a low priority.
        bool givesWay = false;
    };

    explicit Scheduler(Hooks hooks)
        : m_hooks(std::move(hooks))
    {
    }
    Scheduler(const Scheduler&) = delete;
    Scheduler& operator=(const Scheduler&) = delete;
    ~Scheduler();

    /// Runs `edit` under the lock and plans again.
    void change(const std::function<void()>& edit);
    /// Runs `look` under the lock, with the number of tasks left.
    void inspect(const std::function<void(std::size_t tasksLeft)>& look) const;
    void waitUntilIdle();

private:
    struct Running
    {
        std::string key;
        std::stop_source stop;
    };

    void replan();
    bool isRunning(const Plan::Task& task) const;
    const Plan::Task* nextTask() const;
    void serve();

    Hooks m_hooks;
    mutable std::mutex m_mutex;
    std::condition_variable m_changed;
    Plan m_plan;
    std::list<Running> m_running;
    bool m_isClosing = false;
    std::vector<std::jthread> m_workers;
};

} // namespace cachescope
