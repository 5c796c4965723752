#include "engine/curves/simulation.h"

#include "engine/core/resources.h"

#include <fmt/core.h>

#include <numeric>

namespace cachescope {

void requireSupport(const Policy& policy, Unit unit)
{
    if (!policy.supports(unit))
        throw UsageError(fmt::format("{} cannot take a capacity in bytes, since {}; give one in objects", policy.name(),
                                     policy.kind().whyNoBytes));
}

Simulation::Simulation(const Excerpt& excerpt, const Policy& policy, Capacity capacity, std::stop_token stop)
    : m_excerpt(excerpt)
    , m_stop(std::move(stop))
    , m_position(excerpt.range.begin)
    , m_missed(std::min<std::uint64_t>(AccessBatch::capacity, excerpt.range.length()))
{
    requireSupport(policy, capacity.unit);
    m_simulator = policy.kind().make({excerpt,
                                      {excerpt.sampling().shrink(capacity.amount), capacity.unit},
                                      policy.seed(),
                                      policy.parameters(),
                                      m_stop});
}

void Simulation::runTo(std::uint64_t end, const Visit& visit)
{
    m_excerpt.trace->forEachPiece({m_position, end}, m_stop, [&](AccessRange piece) {
        m_simulator->run(piece, m_missed.data());
        const AccessRange counted{std::clamp(m_excerpt.countFrom, piece.begin, piece.end), piece.end};
        visit(m_excerpt.trace->ids(counted),
              std::span(m_missed).subspan(counted.begin - piece.begin, counted.length()));
    });
    m_position = std::max(m_position, end);
}

Simulation::Outcome Simulation::tallyTo(std::uint64_t end)
{
    const ObjectSizes& sizes = *m_excerpt.sizes;
    Outcome outcome;
    runTo(end, [&](std::span<const KeyId> ids, std::span<const std::uint8_t> missed) {
        const std::uint32_t misses = std::accumulate(missed.begin(), missed.end(), std::uint32_t{0});
        outcome.all.count += ids.size();
        outcome.misses.count += misses;
        if (sizes.isUniform()) {
            addBytes(outcome.all.bytes, ids.size(), sizes[0]);
            outcome.misses.bytes += misses * sizes[0];
            return;
        }
        for (std::size_t i = 0; i < ids.size(); ++i) {
            addBytes(outcome.all.bytes, 1, sizes[ids[i]]);
            outcome.misses.bytes += missed[i] * sizes[ids[i]];
        }
    });
    return outcome;
}

Tally simulate(const Excerpt& excerpt, const Policy& policy, Capacity capacity, const std::stop_token& stop)
{
    return Simulation(excerpt, policy, capacity, stop).tallyTo(excerpt.range.end).misses;
}

unsigned parallelSimulations(const Trace& trace)
{
    // The hungriest policies: a heap and a queue beside each key's entry, or Belady's bit for each access.
    constexpr std::uint64_t bytesPerKey = 48;
    return resources::parallelJobs(Bytes(trace.keyCount() * bytesPerKey + trace.ids().size() / 8));
}

} // namespace cachescope
