#include "engine/policies/policy.h"

#include "engine/core/named_rows.h"

#include <fmt/format.h>

#include <fmt/format.h>

namespace cachescope {

std::string_view titleOf(PolicyFamily family)
{
    constexpr auto titles =
        std::to_array<std::string_view>({"Simple", "By frequency", "Resisting scans", "Adapting and learning",
                                         "As servers do it", "Knowing the future", "Your own"});
    return titles.at(static_cast<std::size_t>(family));
}

std::vector<PolicyParameter> Admission::parameters()
{
    return {{"admit", "Which misses enter: all, all but a key's first, or those more popular than the victim", 0, 0, 2,
             PolicyParameter::Type::Word, "all second-use tinylfu"},
            {"max-size", "Larger objects stay out", 0, 0, 0x1p53, PolicyParameter::Type::Size}};
}

Policy::Policy(const PolicyKind& kind)
    : m_kind(&kind)
{
    for (const PolicyParameter& parameter : kind.parameters)
        m_parameters.push_back(parameter.usual);
}

Policy Policy::with(std::string_view assignment) const
{
    const std::vector<std::string> sides = splitAt(assignment, '=');
    const PolicyParameter& parameter = rowNamed(m_kind->parameters, sides.front(), m_kind->name + " parameter");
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

Policy Policy::under(const std::optional<StoreRules>& rules) const
{
    Policy changed = *this;
    changed.m_storeRules = rules ? std::optional(rules->effective()) : std::nullopt;
    return changed;
}

Admission Policy::admission() const
{
    const Bytes largest(static_cast<std::uint64_t>(m_parameters.back()));
    return {static_cast<Admission::Rule>(static_cast<int>(m_parameters[m_parameters.size() - 2])),
            largest == Bytes() ? std::nullopt : std::optional(largest)};
}

std::uint64_t Policy::timesLargest() const
{
    std::uint64_t times = 1;
    while (m_kind->hasEntryQueue && partOf(times, m_parameters.front()) == 0)
        ++times;
    return times;
}

bool Policy::reachesFloor() const
{
    return admission().rule != Admission::Rule::SecondUse && !admission().largest;
}

std::string Policy::whyUnusable(Circumstances circumstances) const
{
    if (!m_kind->make && !circumstances.isSaved)
        return "comes from a plugin that is not loaded";
    if (circumstances.isStore && m_kind->needsTheFuture())
        return "cannot run a key-value store, since its view of the future has no writes, deletes or expiry";
    if (circumstances.unit == Unit::Bytes && !m_kind->whyNoBytes.empty())
        return "cannot take a capacity in bytes, since " + m_kind->whyNoBytes;
    if (admission().largest && !circumstances.hasSizes)
        return "has a limit on size, and this trace has no sized objects";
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
