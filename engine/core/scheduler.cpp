#include "engine/core/scheduler.h"

#include "engine/core/parallel.h"

#include <algorithm>
#include <set>

namespace cachescope {

Scheduler::~Scheduler()
{
    change([this] { m_isClosing = true; });
    m_workers.clear();
}

void Scheduler::change(const std::function<void()>& edit)
{
    const std::lock_guard lock(m_mutex);
    edit();
    replan();
}

void Scheduler::inspect(const std::function<void(std::size_t)>& look) const
{
    const std::lock_guard lock(m_mutex);
    look(m_plan.m_tasks.size());
}

void Scheduler::waitUntilIdle()
{
    std::unique_lock lock(m_mutex);
    m_changed.wait(lock, [this] { return m_plan.m_tasks.empty() && m_running.empty(); });
}

void Scheduler::replan()
{
    m_plan = {};
    if (!m_isClosing)
        m_hooks.plan(m_plan);
    const std::vector<Plan::Task>& tasks = m_plan.m_tasks;

    std::set<std::string_view> urgent;
    for (const Plan::Task& task : tasks) {
        if (task.isUrgent)
            urgent.insert(task.key);
    }
    std::size_t backgroundRoom = m_plan.m_limit - std::min<std::size_t>(urgent.size(), m_plan.m_limit);
    for (Running& running : m_running) {
        if (running.stop.stop_requested() || urgent.contains(running.key))
            continue;
        const auto isThis = [&](const Plan::Task& task) { return task.key == running.key; };
        if (backgroundRoom > 0 && std::any_of(tasks.begin(), tasks.end(), isThis))
            --backgroundRoom;
        else
            running.stop.request_stop();
    }
    try {
        while (m_workers.size() < std::min<std::size_t>(m_plan.m_limit, tasks.size()))
            m_workers.emplace_back([this] { serve(); });
    } catch (const std::system_error&) {
        // Fewer workers give the same results.
        if (m_workers.empty())
            throw;
    }
    m_changed.notify_all();
}

bool Scheduler::isRunning(const Plan::Task& task) const
{
    return std::any_of(m_running.begin(), m_running.end(), [&](const Running& other) { return other.key == task.key; });
}

const Plan::Task* Scheduler::nextTask() const
{
    if (m_running.size() >= m_plan.m_limit)
        return nullptr;
    const auto& tasks = m_plan.m_tasks;
    const auto found = std::find_if(tasks.begin(), tasks.end(), [this](const auto& task) { return !isRunning(task); });
    return found == tasks.end() ? nullptr : &*found;
}

void Scheduler::serve()
{
    if (m_hooks.givesWay)
        giveWayToOtherThreads();
    std::unique_lock lock(m_mutex);
    while (true) {
        m_changed.wait(lock, [this] { return m_isClosing || nextTask(); });
        if (m_isClosing)
            return;
        Plan::Task task = *nextTask();
        const auto running = m_running.insert(m_running.end(), {task.key, {}});
        const std::stop_token stop = running->stop.get_token();
        lock.unlock();
        try {
            const Plan::Commit commit = task.work(stop);
            lock.lock();
            if (!stop.stop_requested())
                commit();
        } catch (...) {
            if (!lock.owns_lock())
                lock.lock();
            if (!stop.stop_requested())
                m_hooks.fail(std::current_exception());
        }
        m_running.erase(running);
        replan();
        lock.unlock();
        // What the task captured may be large, and is freed outside the lock.
        task = {};
        m_hooks.notify();
        lock.lock();
    }
}

} // namespace cachescope
