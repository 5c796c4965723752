#include "engine/policies/policy.h"

#include "engine/core/named_rows.h"

#include <fmt/format.h>

#include <fmt/format.h>

namespace cachescope {

Policy::Policy(const PolicyKind& kind)
    : m_kind(&kind)
{
    for (const PolicyParameter& parameter : kind.parameters)
        m_parameters.push_back(parameter.usual);
}

Policy Policy::with(std::string_view assignment) const
{
    const std::vector<std::string> sides = splitAt(assignment, '=');
    const std::string what = m_kind->name + " parameter";
    const PolicyParameter& parameter = rowNamed(m_kind->parameters, sides.front(), what);
    const auto value = sides.size() == 2 ? parameter.parse(sides.back()) : std::nullopt;
    if (!value)
        throw UsageError(fmt::format("{}'s {} takes {}", m_kind->name, parameter.name, parameter.range()));
    Policy changed = *this;
    changed.m_parameters[static_cast<std::size_t>(&parameter - m_kind->parameters.data())] = *value;
    changed.m_assignments += fmt::format(":{}", assignment);
    return changed;
}

Policy Policy::with(std::size_t parameter, double value) const
{
    Policy changed = *this;
    changed.m_parameters.at(parameter) = value;
    changed.m_assignments.clear();
    for (std::size_t at = 0; at < m_parameters.size(); ++at) {
        if (const PolicyParameter& one = m_kind->parameters[at]; changed.m_parameters[at] != one.usual)
            changed.m_assignments += fmt::format(":{}={}", one.name, one.text(changed.m_parameters[at]));
    }
    return changed;
}

Policy Policy::seeded(std::uint64_t seed) const
{
    Policy changed = *this;
    if (m_kind->usesSeed)
        changed.m_seed = seed;
    return changed;
}

Policy Policy::under(const Playback& playback) const
{
    Policy changed = *this;
    changed.m_playback = playback.canonical();
    return changed;
}

Admission Policy::admission() const
{
    return Admission::of(parametersByName());
}

std::uint64_t Policy::timesLargest() const
{
    const std::string_view queue = m_kind->entryQueueParameter;
    std::uint64_t times = 1;
    while (!queue.empty() && partOf(times, parametersByName()[queue]) == 0)
        ++times;
    return times;
}

bool Policy::reachesFloor() const
{
    return admission().rule != Admission::Rule::SecondUse && !admission().largest;
}

std::partial_ordering Policy::operator<=>(const Policy& other) const
{
    if (m_kind != other.m_kind)
        return m_kind->rank <=> other.m_kind->rank;
    return std::tie(m_parameters, m_seed, m_playback) <=> std::tie(other.m_parameters, other.m_seed, other.m_playback);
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
