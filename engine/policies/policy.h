#pragma once

#include "engine/policies/parameter.h"
#include "engine/reading/trace/trace_info.h"

#include <functional>
#include <memory>
#include <string>
#include <vector>

namespace cachescope {

struct CacheSetup;
class Simulator;

enum class PolicyFamily : std::uint8_t { Recency, Frequency, Filtering, Adaptive, Server, Clairvoyant, Plugin };

/// A heading for its policies.
std::string_view titleOf(PolicyFamily family);

/// What stands in front of a policy, and may keep a key that misses out.
struct Admission
{
    enum class Rule : std::uint8_t { All, SecondUse, TinyLfu };

    Rule rule = Rule::All;
    std::optional<Bytes> largest = {};

    bool isOpen() const { return rule == Rule::All && !largest; }

    /// They end every policy's list.
    static std::vector<PolicyParameter> parameters();
};

/// What decides whether a policy can be used.
struct Circumstances
{
    Unit unit = Unit::Items;
    bool isStore = false;
    bool hasSizes = true;
    /// The results are there, and nothing has to run.
    bool isSaved = false;

    static Circumstances of(const TraceInfo& info, Unit unit) { return {unit, info.isStore(), info.isSized}; }
};

/// A row of the registry: a rule, before its parameters and its seed are chosen.
struct PolicyKind
{
    /// On the command line and in saved files.
    std::string name;
    std::string title;
    PolicyFamily family = PolicyFamily::Plugin;
    std::string explanation;
    /// The traces on which it does well, in one line.
    std::string winsWhen = {};
    /// Empty for a plugin that a saved analysis names, and that is not loaded.
    std::function<std::unique_ptr<Simulator>(const CacheSetup&)> make;
    /// Its own. The registry adds those of admission.
    std::vector<PolicyParameter> parameters = {};
    /// Empty if it has a sound version for byte capacities.
    std::string whyNoBytes = {};
    /// With capacities in items, a larger cache never misses more.
    bool isMonotone = false;
    bool usesSeed = false;
    /// Its first parameter is a share of the cache, which no object may exceed.
    bool hasEntryQueue = false;
    /// Its place in lists, which the registry sets.
    std::size_t rank = 0;

    bool needsTheFuture() const { return family == PolicyFamily::Clairvoyant; }
};

/// All that decides what a cache evicts. Equal policies give equal results, and they sort in the registry's order.
class Policy
{
public:
    /// With the usual parameters. `kind` must be in the registry.
    explicit Policy(const PolicyKind& kind);

    /// `assignment` is "small=0.05". Throws UsageError for an unknown parameter, or a value out of range.
    Policy with(std::string_view assignment) const;
    /// With that parameter changed, and named by those that are not the usual. `value` must be in range.
    Policy with(std::size_t parameter, double value) const;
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

    Admission admission() const;
    /// It admits an object only into a cache of this many times its size.
    std::uint64_t timesLargest() const;
    /// Whether, given room for everything, it misses only what every cache must.
    bool reachesFloor() const;

    /// "cannot take a capacity in bytes, since…", or nothing.
    std::string whyUnusable(Circumstances circumstances) const;
    bool supports(Circumstances circumstances) const { return whyUnusable(circumstances).empty(); }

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
