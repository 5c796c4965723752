#pragma once

#include "engine/policies/simulator.h"

namespace cachescope {

struct Policy
{
    /// For --policy and in saved files.
    std::string_view name;
    std::string_view title;
    std::string_view explanation;
    SimulatorFactory make;
    /// Empty if it has a sound version for byte capacities.
    std::string_view whyNoBytes = {};
    /// With capacities in items, a larger cache never misses more.
    bool isMonotone = false;
    /// It admits an object only into a cache of this many times its size.
    std::uint64_t timesLargest = 1;

    bool supports(Unit unit) const { return unit == Unit::Items || whyNoBytes.empty(); }
};

std::span<const Policy> allPolicies();
/// Ignores case and hyphens. Null if there is none.
const Policy* findPolicy(std::string_view name);
/// Throws UsageError, listing the names, if there is none.
const Policy& policyNamed(std::string_view name);
/// "lru,arc" or "all". With "all", those that do not support `unit` are left out.
std::vector<const Policy*> policiesNamed(std::string_view list, Unit unit = Unit::Items);

const Policy& lruPolicy();
const Policy& beladyPolicy();
/// The readable handful that the window starts with.
std::vector<const Policy*> defaultPolicies();

// Each is defined in its policy's file.
namespace policies {
std::unique_ptr<Simulator> arc(const CacheSetup& setup);
std::unique_ptr<Simulator> belady(const CacheSetup& setup);
std::unique_ptr<Simulator> beladyBypass(const CacheSetup& setup);
std::unique_ptr<Simulator> clock(const CacheSetup& setup);
std::unique_ptr<Simulator> fifo(const CacheSetup& setup);
std::unique_ptr<Simulator> gdsf(const CacheSetup& setup);
std::unique_ptr<Simulator> lfu(const CacheSetup& setup);
std::unique_ptr<Simulator> lfuda(const CacheSetup& setup);
std::unique_ptr<Simulator> lirs(const CacheSetup& setup);
std::unique_ptr<Simulator> lru(const CacheSetup& setup);
std::unique_ptr<Simulator> mru(const CacheSetup& setup);
std::unique_ptr<Simulator> random(const CacheSetup& setup);
std::unique_ptr<Simulator> s3Fifo(const CacheSetup& setup);
std::unique_ptr<Simulator> sieve(const CacheSetup& setup);
std::unique_ptr<Simulator> twoQueue(const CacheSetup& setup);
std::unique_ptr<Simulator> windowTinyLfu(const CacheSetup& setup);
} // namespace policies

} // namespace cachescope
