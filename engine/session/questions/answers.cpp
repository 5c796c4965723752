#include "engine/session/questions/answers.h"

#include "engine/session/questions/streaming.h"

namespace cachescope {

std::shared_ptr<const void> Answers::find(const AnyQuestion& question) const
{
    const auto found = m_answers.find(question);
    return found == m_answers.end() ? nullptr : found->second;
}

void Answers::store(const AnyQuestion& question, std::shared_ptr<const void> answer)
{
    m_answers[question] = std::move(answer);
}

void Answers::forget(const std::function<bool(const AnyQuestion&)>& isUnwanted)
{
    std::erase_if(m_answers, [&](const auto& entry) { return isUnwanted(entry.first); });
}

Answers Answers::latest() const
{
    Answers kept;
    for (const auto& [question, answer] : m_answers) {
        if (question.keeping() == Keeping::Latest)
            kept.store(question, answer);
    }
    return kept;
}

std::shared_ptr<const void> Asker::ask(const AnyQuestion& question, bool)
{
    std::shared_ptr<const void> answer = m_answers.find(question);
    m_gotAllAnswers = m_gotAllAnswers && answer;
    return answer;
}

Work<Excerpt> ExcerptOf::prepare(Asker& asker) const
{
    if (!scope)
        return firstPassOver(asker);
    return overExcerpt(asker, {}, [selection = *scope](const Excerpt& whole, const std::stop_token& stop) {
        return Excerpt::of(whole.trace, selection, stop);
    });
}

} // namespace cachescope
