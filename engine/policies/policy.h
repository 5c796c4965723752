#pragma once

#include "engine/policies/admission_rule.h"
#include "engine/policies/policy_kind.h"
#include "engine/reading/records/playback.h"

#include <functional>
#include <memory>
#include <string>
#include <vector>

namespace cachescope {

/// All that decides what a cache evicts. Equal policies give equal results, and they sort in the registry's order.
class Policy
{
public:
    /// With the usual parameters. `kind` must be in the registry.
    explicit Policy(const PolicyKind& kind);

    /// `assignment` is "small=0.05". Throws UsageError for an unknown parameter, or a value out of range.
    Policy with(std::string_view assignment) const;
    /// With one parameter changed. The name then lists each parameter that is not at its usual value.
    /// `value` must be in range.
    Policy with(std::size_t parameter, double value) const;
    /// A policy that draws no random numbers stays as it is, and so keeps its results.
    Policy seeded(std::uint64_t seed) const;

    /// With the trace played by these rules. Under the plain playback, a policy follows what its trace was read for.
    Policy under(const Playback& playback) const;
    /// As a view lists the policy: without the seed and the playback, which the view sets for all of its policies.
    Policy alone() const { return seeded(1).under({}); }

    const PolicyKind& kind() const { return *m_kind; }
    /// "s3fifo", or with parameters as they were typed, "s3fifo:small=0.05".
    std::string name() const { return m_kind->name + m_assignments; }
    std::string title() const { return m_kind->title + m_assignments; }
    const std::vector<double>& parameters() const { return m_parameters; }
    ParameterValues parametersByName() const { return {m_kind->parameters, m_parameters}; }
    std::uint64_t seed() const { return m_seed; }
    const Playback& playback() const { return m_playback; }

    Admission admission() const;
    /// The policy admits an object only into a cache of this many times its size.
    std::uint64_t timesLargest() const;
    /// Whether, given room for everything, the policy misses only what every cache must.
    bool reachesFloor() const;

    std::partial_ordering operator<=>(const Policy& other) const;
    bool operator==(const Policy& other) const { return std::is_eq(*this <=> other); }

private:
    const PolicyKind* m_kind;
    std::vector<double> m_parameters;
    std::string m_assignments;
    std::uint64_t m_seed = 1;
    Playback m_playback;
};

std::vector<std::string> namesOf(const std::vector<Policy>& policies);

} // namespace cachescope
