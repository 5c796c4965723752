#pragma once

#include "engine/core/progress.h"
#include "engine/core/scheduler.h"
#include "engine/session/questions/question.h"

namespace cachescope {

/// A long step that a worker is in.
struct Activity
{
    Progress progress;
    std::optional<std::chrono::duration<double>> timeLeft;
};

/// What workers tell an inquiry before their work is done: how far it has come, and answers to other questions.
class Noticeboard
{
public:
    using Notice = std::pair<AnyQuestion, std::shared_ptr<const void>>;

    /// Workers call `news` when there is something new to see.
    explicit Noticeboard(std::function<void()> news)
        : m_news(std::move(news))
    {
    }

    void post(Notice notice);
    std::vector<Notice> takeNotices();

    /// The same work, with its progress shown here while it runs.
    Scheduler::Work watched(Scheduler::Work work);
    /// That of the work that has run longest. Nothing while all work is so short that a report would only flicker.
    std::optional<Activity> activity() const;

private:
    class Watch;

    std::function<void()> m_news;
    mutable std::mutex m_mutex;
    std::vector<Notice> m_notices;
    /// By the time at which the work started.
    std::map<std::pair<std::chrono::steady_clock::time_point, const Watch*>, Activity> m_activities;
};

} // namespace cachescope
