#include "engine/policies/registry.h"

#include "engine/core/named_rows.h"
#include "engine/policies/catalogue.h"

#include <deque>

namespace cachescope {
namespace {

class Registry
{
public:
    Registry()
    {
        for (PolicyKind& kind : builtInKinds())
            add(std::move(kind));
    }

    Policy add(PolicyKind kind)
    {
        const std::lock_guard lock(m_mutex);
        if (findNamed(m_kinds, kind.name))
            throw UsageError("there already is a policy named " + printable(kind.name));
        return append(m_kinds, std::move(kind), 0);
    }

    Policy absent(const std::string& name)
    {
        const std::lock_guard lock(m_mutex);
        for (const PolicyKind& kind : m_absent) {
            if (kind.name == name)
                return Policy(kind);
        }
        constexpr std::size_t afterAllOthers = SIZE_MAX / 2;
        return append(m_absent,
                      {.name = name, .title = name, .explanation = "From a plugin that is not loaded.", .make = {}},
                      afterAllOthers);
    }

    std::vector<Policy> all() const
    {
        const std::lock_guard lock(m_mutex);
        return {m_kinds.begin(), m_kinds.end()};
    }

    Policy named(std::string_view name) const
    {
        const std::lock_guard lock(m_mutex);
        return Policy(rowNamed(m_kinds, name, "policy"));
    }

private:
    static Policy append(std::deque<PolicyKind>& kinds, PolicyKind kind, std::size_t firstRank)
    {
        kind.rank = firstRank + kinds.size();
        for (PolicyParameter& parameter : Admission::parameters())
            kind.parameters.push_back(std::move(parameter));
        return Policy(kinds.emplace_back(std::move(kind)));
    }

    mutable std::mutex m_mutex;
    /// Policies point into it, and a deque never moves what it holds.
    std::deque<PolicyKind> m_kinds;
    std::deque<PolicyKind> m_absent;
};

Registry& registry()
{
    static Registry instance;
    return instance;
}

} // namespace

Policy registerPolicy(PolicyKind kind)
{
    return registry().add(std::move(kind));
}

Policy absentPolicy(const std::string& name)
{
    return registry().absent(name);
}

std::vector<Policy> allPolicies()
{
    return registry().all();
}

Policy policyNamed(std::string_view text)
{
    const std::vector<std::string> parts = splitAt(text, ':');
    Policy policy = registry().named(parts.front());
    for (const std::string& assignment : std::span(parts).subspan(1))
        policy = policy.with(assignment);
    return policy;
}

std::optional<Policy> findPolicy(std::string_view text)
{
    try {
        return policyNamed(text);
    } catch (const UsageError&) {
        return std::nullopt;
    }
}

std::vector<Policy> policiesNamed(std::string_view list, const Circumstances& circumstances)
{
    std::vector<Policy> chosen;
    for (const std::string& name : splitAt(list, ',')) {
        if (name != "all") {
            chosen.push_back(policyNamed(name));
            continue;
        }
        for (const Policy& policy : allPolicies()) {
            if (circumstances.allow(policy))
                chosen.push_back(policy);
        }
    }
    return chosen;
}

const Policy& lruPolicy()
{
    static const Policy policy = policyNamed("lru");
    return policy;
}

const Policy& beladyPolicy()
{
    static const Policy policy = policyNamed("belady");
    return policy;
}

std::vector<Policy> defaultPolicies()
{
    return policiesNamed("belady,lru,lfuda,fifo,arc,s3fifo");
}

} // namespace cachescope
