#pragma once

#include "engine/reading/trace/excerpt.h"

#include <concepts>
#include <typeindex>

namespace cachescope {

class Asker;

/// Runs on a worker, and may use only what it has captured. Empty while an answer that it builds on is missing.
template <typename Answer>
using Work = std::function<std::shared_ptr<const Answer>(const std::stop_token&)>;

template <typename Answer>
std::shared_ptr<const Answer> shared(Answer answer)
{
    return std::make_shared<const Answer>(std::move(answer));
}

/// How long an answer stays once nobody asks for it. Answers about a selection also go when the selection does.
enum class Keeping : std::uint8_t {
    /// Until another of its kind arrives, and in the results that the window gets. This is the default.
    Latest,
    /// For good. Such an answer is something to build on, and the window never gets it, since it may hold the trace.
    Every,
    /// Not at all.
    Never,
};

/// A small value that holds all that its answer depends on, beside the trace, and so is its own key. It may also have
/// a `Scope scope` and a `static constexpr Keeping keeping`.
template <typename Q>
concept Question = std::totally_ordered<Q> && requires(const Q& question, Asker& asker)
{
    {
        question.prepare(asker)
        } -> std::same_as<Work<typename Q::Answer>>;
};

template <typename Q>
using AnswerTo = std::shared_ptr<const typename Q::Answer>;

/// A question of any kind. They sort by kind first.
class AnyQuestion
{
public:
    template <Question Q>
    static AnyQuestion of(const Q& question)
    {
        AnyQuestion any(typeid(Q));
        any.m_value = shared(question);
        any.m_isLess = [](const void* one, const void* other) {
            return *static_cast<const Q*>(one) < *static_cast<const Q*>(other);
        };
        any.m_prepare = [](const void* value, Asker& asker) -> Work<void> {
            return static_cast<const Q*>(value)->prepare(asker);
        };
        if constexpr (requires { question.scope; })
            any.m_scope = question.scope;
        if constexpr (requires { Q::keeping; })
            any.m_keeping = Q::keeping;
        return any;
    }

    /// Null if the question is of another kind.
    template <Question Q>
    const Q* as() const
    {
        return m_kind == typeid(Q) ? static_cast<const Q*>(m_value.get()) : nullptr;
    }

    Work<void> prepare(Asker& asker) const { return m_prepare(m_value.get(), asker); }
    std::type_index kind() const { return m_kind; }
    const Scope& scope() const { return m_scope; }
    Keeping keeping() const { return m_keeping; }

    bool operator<(const AnyQuestion& other) const
    {
        return m_kind == other.m_kind ? m_isLess(m_value.get(), other.m_value.get()) : m_kind < other.m_kind;
    }

private:
    explicit AnyQuestion(std::type_index kind)
        : m_kind(kind)
    {
    }

    std::type_index m_kind;
    std::shared_ptr<const void> m_value;
    bool (*m_isLess)(const void*, const void*) = nullptr;
    Work<void> (*m_prepare)(const void*, Asker&) = nullptr;
    Scope m_scope;
    Keeping m_keeping = Keeping::Latest;
};

} // namespace cachescope
