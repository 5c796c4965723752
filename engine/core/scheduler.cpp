#include "engine/core/scheduler.h"

#include "engine/core/parallel.h"

#include <algorithm>
#include <utility>

namespace cachescope {

Scheduler::Scheduler(bool givesWay, std::function<void()> finished)
    : m_givesWay(givesWay)
    , m_finished(std::move(finished))
{
}

Scheduler::~Scheduler()
{
    {
        const Lock lock(m_mutex);
        m_isClosing = true;
    }
    assign({}, 1);
    m_workers.clear();
}

void Scheduler::assign(std::list<Task> tasks, unsigned atOnce)
{
    Lock lock(m_mutex);
    // What the old tasks captured may be large, and is freed outside the lock.
    m_tasks.swap(tasks);
    m_atOnce = atOnce;
    m_heldWorkers = 0;
    for (const Outcome& outcome : m_outcomes)
        retire(outcome.id);
    stopUnwanted();
    try {
        while (m_workers.size() < std::min<std::size_t>(m_atOnce, m_tasks.size()))
            m_workers.emplace_back([this] { serve(); });
    } catch (const std::system_error&) {
        // No more threads can be started. Fewer workers give the same results; with none, this thread runs the tasks.
        while (const Task* task = m_workers.empty() ? nextTask() : nullptr)
            run(*task, lock);
    }
    m_changed.notify_all();
}

std::vector<Scheduler::Outcome> Scheduler::takeOutcomes()
{
    const Lock lock(m_mutex);
    return std::exchange(m_outcomes, {});
}

void Scheduler::retire(TaskId id)
{
    m_tasks.remove_if([&](const Task& task) {
        m_heldWorkers += task.id == id && task.isAwaited ? 1 : 0;
        return task.id == id;
    });
}

void Scheduler::stopUnwanted()
{
    const auto urgent = std::count_if(m_tasks.begin(), m_tasks.end(), [](const Task& task) { return task.isUrgent; });
    std::ptrdiff_t roomForOthers = static_cast<std::ptrdiff_t>(m_atOnce) - urgent;
    for (auto& [id, stop] : m_running) {
        const auto task =
            std::find_if(m_tasks.begin(), m_tasks.end(), [wanted = id](const Task& one) { return one.id == wanted; });
        if (task == m_tasks.end() || (!task->isUrgent && !stop.stop_requested() && roomForOthers-- <= 0))
            stop.request_stop();
    }
}

const Scheduler::Task* Scheduler::nextTask() const
{
    const auto found =
        std::find_if(m_tasks.begin(), m_tasks.end(), [this](const Task& task) { return !m_running.contains(task.id); });
    return found == m_tasks.end() || m_running.size() + m_heldWorkers >= m_atOnce ? nullptr : &*found;
}

void Scheduler::run(Task task, Lock& lock)
{
    const std::stop_token stop = m_running[task.id].get_token();
    lock.unlock();
    Outcome outcome{task.id};
    try {
        outcome.result = std::exchange(task.work, nullptr)(stop);
    } catch (...) {
        outcome.error = std::current_exception();
    }
    lock.lock();
    m_running.erase(task.id);
    m_changed.notify_all();
    if (stop.stop_requested())
        return;
    retire(task.id);
    m_outcomes.push_back(std::move(outcome));
    m_finished();
}

void Scheduler::serve()
{
    if (m_givesWay)
        giveWayToOtherThreads();
    Lock lock(m_mutex);
    while (!m_isClosing) {
        if (const Task* task = nextTask())
            run(*task, lock);
        else
            m_changed.wait(lock);
    }
}

} // namespace cachescope
