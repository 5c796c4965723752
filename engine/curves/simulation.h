#pragma once

#include "engine/curves/miss_curve.h"
#include "engine/policies/registry.h"
#include "engine/policies/simulator.h"

namespace cachescope {

/// One policy at one real capacity, run forward over an excerpt.
class Simulation
{
public:
    /// Throws UsageError if the policy has no version for the capacity's unit.
    Simulation(const Excerpt& excerpt, const Policy& policy, Capacity capacity, std::stop_token stop);

    using Visit = std::function<void(std::span<const KeyId> ids, std::span<const std::uint8_t> missed)>;

    /// Goes on to the given position, and shows `visit` the outcome of each counted access.
    void runTo(std::uint64_t end, const Visit& visit);

    struct Outcome
    {
        Tally all;
        Tally misses;
    };

    /// The counted accesses from where the last call ended. For a sample, they are not scaled up.
    Outcome tallyTo(std::uint64_t end);

private:
    const Excerpt& m_excerpt;
    std::stop_token m_stop;
    std::unique_ptr<Simulator> m_simulator;
    std::uint64_t m_position;
    std::vector<std::uint8_t> m_missed;
};

void requireSupport(const Policy& policy, Unit unit);

/// The misses among the counted accesses. For a sample, they are not scaled up.
Tally simulate(const Excerpt& excerpt, const Policy& policy, Capacity capacity, const std::stop_token& stop = {});

/// How many simulations of this trace fit the memory limit at once.
unsigned parallelSimulations(const Trace& trace);

} // namespace cachescope
