#include "engine/policies/policy.h"

#include "engine/core/humanize.h"
#include "engine/core/named_rows.h"

#include <fmt/core.h>

namespace cachescope {

Policy::Policy(const PolicyKind& kind)
    : m_kind(&kind)
{
    for (const PolicyParameter& parameter : kind.parameters)
        m_parameters.push_back(parameter.usual);
}

Policy Policy::with(std::string_view assignment) const
{
    if (m_parameters.empty())
        throw UsageError(m_kind->name + " has no parameters");
    const std::vector<std::string> sides = splitAt(assignment, '=');
    const PolicyParameter& parameter = rowNamed(m_kind->parameters, sides.front(), m_kind->name + " parameter");
    const auto value = sides.size() == 2 ? parseReal(sides.back()) : std::nullopt;
    if (!value || *value < parameter.lowest || *value > parameter.highest)
        throw UsageError(fmt::format("{}'s {} takes a number from {} to {}", m_kind->name, parameter.name,
                                     significant(parameter.lowest, 6), significant(parameter.highest, 6)));
    Policy changed = *this;
    changed.m_parameters[static_cast<std::size_t>(&parameter - m_kind->parameters.data())] = *value;
    changed.m_assignments += fmt::format(":{}", assignment);
    return changed;
}

Policy Policy::seeded(std::uint64_t seed) const
{
    Policy changed = *this;
    if (m_kind->usesSeed)
        changed.m_seed = seed;
    return changed;
}

Policy Policy::under(const std::optional<StoreRules>& rules) const
{
    Policy changed = *this;
    changed.m_storeRules = rules ? std::optional(rules->effective()) : std::nullopt;
    return changed;
}

std::string Policy::whyUnusable(Unit unit, bool inStore) const
{
    if (inStore && m_kind->needsTheFuture)
        return "cannot run a key-value store, since its view of the future has no writes, deletes or expiry";
    if (unit == Unit::Bytes && !m_kind->whyNoBytes.empty())
        return "cannot take a capacity in bytes, since " + m_kind->whyNoBytes;
    return {};
}

std::partial_ordering Policy::operator<=>(const Policy& other) const
{
    if (m_kind != other.m_kind)
        return m_kind->rank <=> other.m_kind->rank;
    return std::tie(m_parameters, m_seed, m_storeRules)
           <=> std::tie(other.m_parameters, other.m_seed, other.m_storeRules);
}

std::vector<std::string> namesOf(const std::vector<Policy>& policies)
{
    std::vector<std::string> names;
    names.reserve(policies.size());
    for (const Policy& policy : policies)
        names.push_back(policy.name());
    return names;
}

} // namespace cachescope
