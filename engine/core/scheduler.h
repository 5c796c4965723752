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
        /// It takes the place of a running task that is not, which starts again later.
        bool isUrgent = false;
        Work work;
        /// Its result may give more pressing tasks, so its worker then waits for the next assignment.
        bool isAwaited = false;
    };

    struct Outcome
    {
        TaskId id = 0;
        std::shared_ptr<const void> result = {};
        std::exception_ptr error = {};
    };

    /// `finished` is called by a worker after each outcome, and must be quick. Workers that give way run at a low
    /// priority.
    Scheduler(bool givesWay, std::function<void()> finished);
    Scheduler(const Scheduler&) = delete;
    Scheduler& operator=(const Scheduler&) = delete;
    ~Scheduler();

    /// Replaces all tasks. One that is running or has finished under the same id is not started again.
    void assign(std::list<Task> tasks, unsigned atOnce);
    /// A task that was stopped has none.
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
