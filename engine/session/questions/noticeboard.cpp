#include "engine/session/questions/noticeboard.h"

namespace cachescope {

/// Listens to the progress of one piece of work, on its worker.
class Noticeboard::Watch
{
public:
    explicit Watch(Noticeboard& board)
        : m_board(board)
    {
    }
    Watch(const Watch&) = delete;
    Watch& operator=(const Watch&) = delete;

    ~Watch()
    {
        const std::lock_guard lock(m_board.m_mutex);
        m_board.m_activities.erase({m_start, this});
    }

private:
    using Clock = std::chrono::steady_clock;
    static constexpr std::chrono::milliseconds interval{300};

    void hear(const Progress& progress)
    {
        const Clock::time_point now = Clock::now();
        const double fraction = progress.fraction.value_or(0);
        // The work may have begun by waiting, so its pace is taken from the first report on.
        if (!m_first || fraction < m_first->second)
            m_first = {now, fraction};
        if (now < m_next)
            return;
        m_next = now + interval;
        Activity activity{progress, {}};
        if (const double gained = fraction - m_first->second; gained > 0.005)
            activity.timeLeft = std::chrono::duration<double>(now - m_first->first) * (1 - fraction) / gained;
        std::unique_lock lock(m_board.m_mutex);
        m_board.m_activities.insert_or_assign({m_start, this}, activity);
        lock.unlock();
        m_board.m_news();
    }

    Noticeboard& m_board;
    Clock::time_point m_start = Clock::now();
    Clock::time_point m_next = m_start + interval;
    std::optional<std::pair<Clock::time_point, double>> m_first;
    ProgressListener m_listener{[this](const Progress* progress) {
        if (progress)
            hear(*progress);
    }};
};

void Noticeboard::post(Notice notice)
{
    std::unique_lock lock(m_mutex);
    m_notices.push_back(std::move(notice));
    lock.unlock();
    m_news();
}

std::vector<Noticeboard::Notice> Noticeboard::takeNotices()
{
    const std::lock_guard lock(m_mutex);
    return std::exchange(m_notices, {});
}

Scheduler::Work Noticeboard::watched(Scheduler::Work work)
{
    return [this, work = std::move(work)](const std::stop_token& stop) {
        const Watch watch(*this);
        return work(stop);
    };
}

std::optional<Activity> Noticeboard::activity() const
{
    const std::lock_guard lock(m_mutex);
    return m_activities.empty() ? std::nullopt : std::optional(m_activities.begin()->second);
}

} // namespace cachescope
