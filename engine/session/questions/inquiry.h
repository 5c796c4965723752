#pragma once

#include "engine/core/doorbell.h"
#include "engine/core/scheduler.h"
#include "engine/session/questions/answers.h"

#include <set>

namespace cachescope {

/// The one way to get answers about a trace: a plan asks questions, and workers compute those that are open.
/// A question that fails leaves the others alone. An inquiry belongs to one thread.
class Inquiry
{
public:
    using Plan = std::function<void(Asker&)>;

    explicit Inquiry(const Excerpt& whole, RunMode mode = RunMode::Batch);
    /// `known` are the answers that reading has given, with the trace itself as that to ExcerptOf or to StreamOf.
    /// `news` is called by a worker when collect() or activity() has something new.
    Inquiry(RunMode mode, Answers known, std::function<void()> news);

    /// Replaces an answer that no work gives. Make the plan again afterwards.
    template <Question Q>
    void give(const Q& question, const AnswerTo<Q>& answer)
    {
        m_answers.give(question, answer);
    }

    /// Waits until all that `plan` asks is answered, and gives what it then returns. Rethrows the first failure.
    template <typename Asking>
    auto answer(const Asking& plan)
    {
        settle(plan);
        Asker reader(m_answers, m_mode);
        return plan(reader);
    }

    /// Starts on what `plan` lacks, and stops all other work.
    void pursue(const Plan& plan);
    /// Stores what has been computed or has failed, and says whether the plan must be made again because of it.
    bool collect();
    /// Lets the questions that ran out of memory or disk space be tried again.
    void retryForLackOfRoom();
    void stop();

    const Answers& answers() const { return m_answers; }
    std::size_t tasksLeft() const { return m_open.size(); }
    std::optional<Activity> activity() const { return m_board.activity(); }

private:
    class Planner;

    struct OpenQuestion
    {
        Scheduler::TaskId task = 0;
        bool isNeeded = false;
    };

    void settle(const Plan& plan);
    void forgetUnasked();
    void keep(const AnyQuestion& question, std::shared_ptr<const void> answer);

    RunMode m_mode;
    Answers m_answers;
    /// What each failed question's work threw. It is forgotten once the question is no longer asked.
    std::map<AnyQuestion, std::exception_ptr> m_failures;
    /// The questions of the last plan, answered or not.
    std::set<AnyQuestion> m_asked;
    std::map<AnyQuestion, OpenQuestion> m_open;
    Scheduler::TaskId m_lastTask = 0;
    unsigned m_tasksAtOnce = 1;
    Doorbell m_bell;
    std::function<void()> m_news;
    Noticeboard m_board{m_news};
    Scheduler m_scheduler;
};

} // namespace cachescope
