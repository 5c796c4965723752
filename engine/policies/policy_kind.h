#pragma once

#include "engine/policies/parameter.h"

#include <functional>
#include <memory>

namespace cachescope {

struct CacheSetup;
class Simulator;

enum class PolicyFamily : std::uint8_t { Recency, Frequency, Filtering, Adaptive, Server, Clairvoyant, Plugin };

/// A heading for a family's policies.
std::string_view titleOf(PolicyFamily family);

/// A row of the registry: a rule, before its parameters and its seed are chosen.
struct PolicyKind
{
    /// On the command line and in saved files.
    std::string name;
    std::string title;
    PolicyFamily family = PolicyFamily::Plugin;
    std::string explanation;
    /// The traces on which the policy does well, in one line.
    std::string winsWhen = {};
    /// Empty for a plugin that a saved analysis names, and that is not loaded.
    std::function<std::unique_ptr<Simulator>(const CacheSetup&)> make;
    /// The policy's own parameters. The registry adds those of admission.
    std::vector<PolicyParameter> parameters = {};
    /// Why the policy cannot take a capacity in bytes. Empty if it can.
    std::string whyNoBytes = {};
    /// With capacities in items, a larger cache never misses more.
    bool isMonotone = false;
    bool usesSeed = false;
    /// The name of a parameter that gives a share of the cache which no object may exceed, if there is one.
    std::string_view entryQueueParameter = {};
    /// Whether a server of its family most likely runs this policy.
    bool isServerDefault = false;
    /// The policy's place in lists, which the registry sets.
    std::size_t rank = 0;

    bool needsTheFuture() const { return family == PolicyFamily::Clairvoyant; }
};

} // namespace cachescope
