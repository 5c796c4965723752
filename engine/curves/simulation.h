#pragma once

#include "engine/core/progress.h"
#include "engine/curves/simulation_rules.h"
#include "engine/policies/registry.h"
#include "engine/policies/simulator.h"

namespace cachescope {

class KeyByKeyPlayer;

/// One policy at one real capacity, run forward over an excerpt, by the rules of the trace's playback.
class Simulation
{
public:
    /// Counting what is written costs most policies their fastest form.
    enum class Counting : std::uint8_t { Misses, WritesToo };

    /// Throws UsageError if the policy cannot be used on this trace, or in this unit.
    Simulation(const Excerpt& excerpt, const Policy& policy, Capacity capacity, std::stop_token stop,
               Counting counting = Counting::Misses);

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
    /// Of all counted misses so far. Empty if the playback names no causes.
    MissCauses causes() const;
    /// What has been put into the cache since the warm-up. Some simulations know it without Counting::WritesToo.
    std::optional<Tally> written() const;

    /// Whether the key is cached now. It needs Counting::WritesToo, and the plain playback.
    bool holds(KeyId id) const;

private:
    const Excerpt& m_excerpt;
    std::stop_token m_stop;
    std::unique_ptr<Simulator> m_simulator;
    const Player* m_player = nullptr;
    const KeyByKeyPlayer* m_keyByKey = nullptr;
    std::uint64_t m_position;
    std::vector<std::uint8_t> m_missed;
    LongStep m_step;
};

/// The misses among the counted accesses. For a sample, they are not scaled up.
Tally simulate(const Excerpt& excerpt, const Policy& policy, Capacity capacity, const std::stop_token& stop = {});

/// How many simulations of this trace fit the memory limit at once.
unsigned parallelSimulations(const Trace& trace);

} // namespace cachescope
