#pragma once

#include "engine/reading/trace/run_mode.h"
#include "engine/session/questions/noticeboard.h"

#include <map>

namespace cachescope {

/// What is known about one trace, by question. Nothing in it can be stale.
class Answers
{
public:
    /// Null if the question has not been answered.
    template <Question Q>
    AnswerTo<Q> to(const Q& question) const
    {
        return std::static_pointer_cast<const typename Q::Answer>(find(AnyQuestion::of(question)));
    }

    /// Every answer of one kind, with its question.
    template <Question Q>
    std::vector<std::pair<Q, AnswerTo<Q>>> all() const
    {
        std::vector<std::pair<Q, AnswerTo<Q>>> found;
        for (const auto& [question, answer] : m_answers) {
            if (const Q* own = question.template as<Q>())
                found.emplace_back(*own, std::static_pointer_cast<const typename Q::Answer>(answer));
        }
        return found;
    }

    template <Question Q>
    void give(const Q& question, const AnswerTo<Q>& answer)
    {
        store(AnyQuestion::of(question), answer);
    }

    std::shared_ptr<const void> find(const AnyQuestion& question) const;
    void store(const AnyQuestion& question, std::shared_ptr<const void> answer);
    void forget(const std::function<bool(const AnyQuestion&)>& isUnwanted);
    /// The answers that are kept as Keeping::Latest.
    Answers latest() const;

private:
    std::map<AnyQuestion, std::shared_ptr<const void>> m_answers;
};

/// Lets running work hand in an answer to another question than its own: a by-product, or what it has found so far.
class Poster
{
public:
    /// With no board, what is posted is dropped.
    explicit Poster(Noticeboard* board = nullptr)
        : m_board(board)
    {
    }

    template <Question Q>
    void post(const Q& question, const AnswerTo<Q>& answer) const
    {
        if (m_board)
            m_board->post({AnyQuestion::of(question), answer});
    }

private:
    Noticeboard* m_board;
};

/// What a plan, or a question that builds on others, asks through. Asking never waits: an answer that is not there yet
/// is null. This base class only looks answers up; an Inquiry's asker also has the missing ones computed, in order.
class Asker
{
public:
    explicit Asker(const Answers& answers, RunMode mode = RunMode::Batch)
        : m_answers(answers)
        , m_mode(mode)
    {
    }
    Asker(const Asker&) = delete;
    Asker& operator=(const Asker&) = delete;
    virtual ~Asker() = default;

    /// For an answer that nothing else waits for.
    template <Question Q>
    AnswerTo<Q> want(const Q& question)
    {
        return std::static_pointer_cast<const typename Q::Answer>(ask(AnyQuestion::of(question), false));
    }

    /// For an answer that decides what to ask next: when it arrives, the plan is made again.
    template <Question Q>
    AnswerTo<Q> need(const Q& question)
    {
        return std::static_pointer_cast<const typename Q::Answer>(ask(AnyQuestion::of(question), true));
    }

    /// A question that is asked while the asker is urgent interrupts work that is not.
    void setUrgent(bool isUrgent) { m_isUrgent = isUrgent; }
    bool isUrgent() const { return m_isUrgent; }
    RunMode mode() const { return m_mode; }
    /// For looking an answer up without having it computed.
    const Answers& answers() const { return m_answers; }
    /// For the work of a question that is being prepared.
    virtual Poster poster() const { return Poster(); }
    bool gotAllAnswers() const { return m_gotAllAnswers; }
    /// What the first failed question threw, of those asked since the last call. A question also fails with any that it
    /// builds on.
    std::exception_ptr takeFailure() { return std::exchange(m_failure, nullptr); }

protected:
    virtual std::shared_ptr<const void> ask(const AnyQuestion& question, bool isNeeded);
    void noteFailure(const std::exception_ptr& failure) { m_failure = m_failure ? m_failure : failure; }

private:
    const Answers& m_answers;
    RunMode m_mode;
    bool m_isUrgent = false;
    bool m_gotAllAnswers = true;
    std::exception_ptr m_failure;
};

/// The accesses in a scope, which nearly every other question needs first.
struct ExcerptOf
{
    using Answer = Excerpt;
    static constexpr Keeping keeping = Keeping::Every;

    Scope scope = {};

    Work<Answer> prepare(Asker& asker) const;
    auto operator<=>(const ExcerptOf&) const = default;
};

/// The work of a question that needs only the accesses. `compute` takes the excerpt and a stop token.
template <typename Compute>
auto overExcerpt(Asker& asker, const Scope& scope, const Compute& compute)
{
    using Answer = std::invoke_result_t<Compute, const Excerpt&, const std::stop_token&>;
    const auto excerpt = asker.need(ExcerptOf{scope});
    if (!excerpt)
        return Work<Answer>();
    return Work<Answer>([excerpt, compute](const std::stop_token& stop) { return shared(compute(*excerpt, stop)); });
}

} // namespace cachescope
