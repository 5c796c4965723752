#pragma once

#include "engine/formats/store_op.h"

#include <functional>
#include <memory>
#include <string>
#include <vector>

namespace cachescope {

struct CacheSetup;
class Simulator;

struct PolicyParameter
{
    std::string name;
    std::string explanation;
    double usual = 0;
    double lowest = 0;
    double highest = 1;
};

/// A row of the registry: a rule, before its parameters and its seed are chosen.
struct PolicyKind
{
    /// On the command line and in saved files.
    std::string name;
    std::string title;
    std::string explanation;
    std::function<std::unique_ptr<Simulator>(const CacheSetup&)> make;
    /// Empty if it has a sound version for byte capacities.
    std::string whyNoBytes = {};
    /// With capacities in items, a larger cache never misses more.
    bool isMonotone = false;
    bool needsTheFuture = false;
    bool usesSeed = false;
    /// It admits an object only into a cache of this many times its size.
    std::uint64_t timesLargest = 1;
    std::vector<PolicyParameter> parameters = {};
    /// It stands for a server, which would have seen the write after a read's miss, and no fill before it.
    bool isServer = false;
    /// Its place in lists, which the registry sets.
    std::size_t rank = 0;
};

/// All that decides what a cache evicts. Equal policies give equal results, and they sort in the registry's order.
class Policy
{
public:
    /// With the usual parameters. `kind` must be in the registry.
    explicit Policy(const PolicyKind& kind);

    /// `assignment` is "small=0.05". Throws UsageError for an unknown parameter, or a value out of range.
    Policy with(std::string_view assignment) const;
    /// One that draws no random numbers stays as it is, and so keeps its results.
    Policy seeded(std::uint64_t seed) const;

    /// In a store with these rules. Without any, it follows those that its trace was read with.
    Policy under(const std::optional<StoreRules>& rules) const;
    /// As a view lists it: without the seed and the rules, which the view has for all.
    Policy alone() const { return seeded(1).under(std::nullopt); }

    const PolicyKind& kind() const { return *m_kind; }
    /// "s3fifo", or with parameters as they were typed, "s3fifo:small=0.05".
    std::string name() const { return m_kind->name + m_assignments; }
    std::string title() const { return m_kind->title + m_assignments; }
    const std::vector<double>& parameters() const { return m_parameters; }
    std::uint64_t seed() const { return m_seed; }
    const std::optional<StoreRules>& storeRules() const { return m_storeRules; }

    /// "cannot take a capacity in bytes, since…", or nothing.
    std::string whyUnusable(Unit unit, bool inStore) const;
    bool supports(Unit unit, bool inStore) const { return whyUnusable(unit, inStore).empty(); }

    std::partial_ordering operator<=>(const Policy& other) const;
    bool operator==(const Policy& other) const { return std::is_eq(*this <=> other); }

private:
    const PolicyKind* m_kind;
    std::vector<double> m_parameters;
    std::string m_assignments;
    std::uint64_t m_seed = 1;
    std::optional<StoreRules> m_storeRules;
};

std::vector<std::string> namesOf(const std::vector<Policy>& policies);

} // namespace cachescope
