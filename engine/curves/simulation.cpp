#include "engine/curves/simulation.h"

#include "engine/core/humanize.h"
#include "engine/core/limits.h"
#include "engine/core/resources.h"
#include "engine/curves/key_by_key_player.h"

#include <fmt/format.h>

#include <numeric>

namespace cachescope {

Simulation::Simulation(const Excerpt& excerpt, const Policy& policy, Capacity capacity, std::stop_token stop,
                       Counting counting)
    : m_excerpt(excerpt)
    , m_stop(std::move(stop))
    , m_position(excerpt.range.begin)
    , m_missed(std::min<std::uint64_t>(AccessBatch::capacity, excerpt.range.length()))
{
    const TraceInfo& info = excerpt.trace->info();
    Circumstances::of(info, capacity.unit).require(policy);
    // The policies count time in 32 bits. Only a streamed trace can be so long.
    if (excerpt.range.length() > limits::storedAccesses && policy != lruPolicy())
        throw ResourceError(fmt::format("{} can be simulated on at most {} accesses; sample, or limit the records",
                                        policy.name(), groupedDigits(limits::storedAccesses)),
                            {Setting::Sample, Setting::Limit});
    CacheSetup setup{excerpt,
                     {excerpt.sampling().shrink(capacity.amount), capacity.unit},
                     policy.seed(),
                     policy.parametersByName(),
                     m_stop};
    const Playback playback = policy.playback().isPlain() ? info.playback() : policy.playback();
    if (const auto* rules = info.playback().isPlain() ? nullptr : playback.rules<SimulationRules>()) {
        std::unique_ptr<Player> player = rules->makePlayer(policy, setup);
        m_player = player.get();
        m_simulator = std::move(player);
    } else if (counting == Counting::WritesToo || !policy.admission().isOpen()) {
        auto keyByKey = std::make_unique<KeyByKeyPlayer>(policy, setup);
        m_keyByKey = keyByKey.get();
        m_simulator = std::move(keyByKey);
    } else {
        m_simulator = policy.kind().make(setup);
    }
}

MissCauses Simulation::causes() const
{
    return m_player ? m_player->causes() : MissCauses();
}

std::optional<Tally> Simulation::written() const
{
    if (m_player)
        return m_player->written();
    return m_keyByKey ? std::optional(m_keyByKey->written()) : std::nullopt;
}

bool Simulation::holds(KeyId id) const
{
    return m_keyByKey->cache().contains(id);
}

void Simulation::runTo(std::uint64_t end, const Visit& visit)
{
    m_excerpt.trace->forEachPiece({m_position, end}, m_stop, [&](AccessRange piece, std::span<const KeyId> ids) {
        m_simulator->run(piece, ids, m_missed.data());
        const std::size_t warmup = std::clamp(m_excerpt.countFrom, piece.begin, piece.end) - piece.begin;
        visit(ids.subspan(warmup), std::span(m_missed).subspan(warmup, ids.size() - warmup));
        m_step.report("Simulating a policy", piece.end - m_excerpt.range.begin, m_excerpt.range.length());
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
    // The hungriest policies: CACHEUS's lists and heaps, or ARC's two bits for each access.
    constexpr std::uint64_t policyBytesPerKey = 96;
    const auto* rules = trace.info().playback().rules<SimulationRules>();
    const std::uint64_t bytesPerKey = policyBytesPerKey + (rules ? rules->stateForEachKey().count() : 0);
    return resources::parallelJobs(
        Bytes(trace.keyCount() * bytesPerKey + std::min(trace.all().end, limits::storedAccesses) / 4));
}

} // namespace cachescope
