#include "engine/session/questions/inquiry.h"

#include "engine/core/resources.h"
#include "engine/curves/simulation.h"

namespace cachescope {

namespace {

bool isForLackOfRoom(const std::exception_ptr& failure)
{
    try {
        std::rethrow_exception(failure);
    } catch (const std::exception& error) {
        return dynamic_cast<const ResourceError*>(&error) || dynamic_cast<const std::bad_alloc*>(&error);
    }
}

} // namespace

/// Turns the questions of one plan into tasks.
class Inquiry::Planner : public Asker
{
public:
    explicit Planner(Inquiry& inquiry)
        : Asker(inquiry.m_answers, inquiry.m_mode)
        , m_inquiry(inquiry)
    {
    }

    std::set<AnyQuestion> asked;
    std::map<AnyQuestion, OpenQuestion> open;
    std::list<Scheduler::Task> tasks;

    Poster poster() const override { return Poster(&m_inquiry.m_board); }

protected:
    std::shared_ptr<const void> ask(const AnyQuestion& question, bool isNeeded) override
    {
        const bool isNew = asked.insert(question).second;
        if (auto answer = Asker::ask(question, isNeeded))
            return answer;
        if (const auto failed = m_inquiry.m_failures.find(question); failed != m_inquiry.m_failures.end())
            m_failures.insert(*failed);
        else if (isNew)
            addTaskFor(question);
        if (const auto failed = m_failures.find(question); failed != m_failures.end())
            noteFailure(failed->second);
        if (const auto found = open.find(question); found != open.end())
            found->second.isNeeded = found->second.isNeeded || isNeeded || m_isPreparing;
        return nullptr;
    }

private:
    void addTaskFor(const AnyQuestion& question)
    {
        const bool wasPreparing = std::exchange(m_isPreparing, true);
        const std::exception_ptr earlierFailure = takeFailure();
        Work<void> work;
        try {
            work = question.prepare(*this);
        } catch (const std::exception&) {
            noteFailure(std::current_exception());
        }
        if (const std::exception_ptr failure = takeFailure(); failure && !work)
            m_failures[question] = failure;
        noteFailure(earlierFailure);
        m_isPreparing = wasPreparing;
        if (!work)
            return;
        const auto earlier = m_inquiry.m_open.find(question);
        const Scheduler::TaskId id = earlier == m_inquiry.m_open.end() ? ++m_inquiry.m_lastTask : earlier->second.task;
        open[question].task = id;
        tasks.push_back({id, isUrgent(), m_inquiry.m_board.watched(std::move(work))});
    }

    Inquiry& m_inquiry;
    /// The questions of this plan that have failed, or that build on one that has.
    std::map<AnyQuestion, std::exception_ptr> m_failures;
    /// What a question asks while it prepares its work is always needed.
    bool m_isPreparing = false;
};

Inquiry::Inquiry(const Excerpt& whole, RunMode mode)
    : Inquiry(mode, {}, [] {})
{
    give(ExcerptOf(), shared(whole));
}

Inquiry::Inquiry(RunMode mode, Answers known, std::function<void()> news)
    : m_mode(mode)
    , m_answers(std::move(known))
    , m_news([this, news = std::move(news)] {
        m_bell.ring();
        news();
    })
    , m_scheduler(mode == RunMode::Interactive, m_news)
{
}

void Inquiry::pursue(const Plan& plan)
{
    // Running work would count against the memory that is free.
    if (m_open.empty()) {
        const auto whole = m_answers.to(ExcerptOf());
        m_tasksAtOnce = whole ? parallelSimulations(*whole->trace) : resources::threads();
    }
    Planner planner(*this);
    plan(planner);
    m_asked = std::move(planner.asked);
    m_open = std::move(planner.open);
    std::set<Scheduler::TaskId> needed;
    for (const auto& [question, open] : m_open) {
        if (open.isNeeded)
            needed.insert(open.task);
    }
    for (Scheduler::Task& task : planner.tasks)
        task.isAwaited = needed.contains(task.id);
    m_scheduler.assign(std::move(planner.tasks), m_tasksAtOnce);
    forgetUnasked();
}

void Inquiry::forgetUnasked()
{
    std::set<Scope> scopes{Scope()};
    for (const AnyQuestion& question : m_asked)
        scopes.insert(question.scope());
    std::erase_if(m_failures, [this](const auto& failed) { return !m_asked.contains(failed.first); });
    m_answers.forget([&](const AnyQuestion& question) {
        return !scopes.contains(question.scope())
               || (question.keeping() == Keeping::Never && !m_asked.contains(question));
    });
}

bool Inquiry::collect()
{
    bool wasNeeded = false;
    // The outcomes are taken first, so that none comes without what its work has posted.
    std::vector<Scheduler::Outcome> outcomes = m_scheduler.takeOutcomes();
    for (auto& [question, answer] : m_board.takeNotices())
        keep(question, std::move(answer));
    for (Scheduler::Outcome& outcome : outcomes) {
        const auto open = std::find_if(m_open.begin(), m_open.end(),
                                       [&](const auto& entry) { return entry.second.task == outcome.id; });
        if (open == m_open.end())
            continue;
        const AnyQuestion question = open->first;
        wasNeeded = wasNeeded || open->second.isNeeded;
        m_open.erase(open);
        if (outcome.error) {
            m_failures[question] = outcome.error;
            wasNeeded = true;
            continue;
        }
        keep(question, std::move(outcome.result));
    }
    return wasNeeded;
}

void Inquiry::keep(const AnyQuestion& question, std::shared_ptr<const void> answer)
{
    if (question.keeping() == Keeping::Latest)
        m_answers.forget(
            [&](const AnyQuestion& old) { return old.kind() == question.kind() && !m_asked.contains(old); });
    m_answers.store(question, std::move(answer));
}

void Inquiry::retryForLackOfRoom()
{
    std::erase_if(m_failures, [](const auto& failed) { return isForLackOfRoom(failed.second); });
}

void Inquiry::stop()
{
    m_open.clear();
    m_scheduler.assign({}, m_tasksAtOnce);
}

void Inquiry::settle(const Plan& plan)
{
    const auto untilItFails = [&](Asker& asker) {
        plan(asker);
        if (const std::exception_ptr failure = asker.takeFailure())
            std::rethrow_exception(failure);
    };
    LongStep step;
    for (pursue(untilItFails); !m_open.empty(); pursue(untilItFails)) {
        do {
            m_bell.wait();
            if (const std::optional<Activity> running = activity())
                step.report({running->progress.activity, running->progress.fraction, m_open.size() - 1});
        } while (!collect() && !m_open.empty());
    }
    Asker reader(m_answers, m_mode);
    plan(reader);
    if (!reader.gotAllAnswers())
        throw std::logic_error("a question waits for nothing, and has no work");
}

} // namespace cachescope
