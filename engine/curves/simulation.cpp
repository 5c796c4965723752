#include "engine/curves/simulation.h"

#include "engine/core/resources.h"
#include "engine/curves/key_by_key_player.h"
#include "engine/features/stores/simulation/store.h"

#include <fmt/format.h>

#include <numeric>

namespace cachescope {

void requireSupport(const Policy& policy, Circumstances circumstances)
{
    const std::string reason = policy.whyUnusable(circumstances);
    circumstances.unit = Unit::Items;
    if (!reason.empty())
        throw UsageError(fmt::format("{} {}{}", policy.name(), reason,
                                     policy.supports(circumstances) ? "; give one in objects" : ""));
}

Simulation::Simulation(const Excerpt& excerpt, const Policy& policy, Capacity capacity, std::stop_token stop,
                       Counting counting)
    : m_excerpt(excerpt)
    , m_stop(std::move(stop))
    , m_position(excerpt.range.begin)
    , m_missed(std::min<std::uint64_t>(AccessBatch::capacity, excerpt.range.length()))
{
    const TraceInfo& info = excerpt.trace->info();
    requireSupport(policy, Circumstances::of(info, capacity.unit));
    CacheSetup setup{excerpt,
                     {excerpt.sampling().shrink(capacity.amount), capacity.unit},
                     policy.seed(),
                     {policy.kind().parameters, policy.parameters()},
                     m_stop};
    if (!info.isStore()) {
        const bool isKeyByKey = counting == Counting::WritesToo || !policy.admission().isOpen();
        auto keyByKey = isKeyByKey ? std::make_unique<KeyByKeyPlayer>(policy, setup) : nullptr;
        m_keyByKey = keyByKey.get();
        m_simulator = isKeyByKey ? std::move(keyByKey) : policy.kind().make(setup);
        return;
    }
    const auto makeTimed = [&](const Duration* now) {
        setup.now = now;
        return makeCache(policy, setup);
    };
    auto store =
        std::make_unique<Store>(excerpt, policy.storeRules().value_or(info.options.storeRules), makeTimed, m_stop);
    // A server would have seen the write after a read's miss, and no fill before it.
    if (policy.kind().family == PolicyFamily::Server)
        store->takeWritesForTheirFills();
    m_store = store.get();
    m_simulator = std::move(store);
}

MissCauses Simulation::causes() const
{
    return m_store ? m_store->causes() : MissCauses();
}

std::optional<Tally> Simulation::written() const
{
    if (m_store)
        return m_store->written();
    return m_keyByKey ? std::optional(m_keyByKey->written()) : std::nullopt;
}

bool Simulation::holds(KeyId id) const
{
    return m_keyByKey->cache().contains(id);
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
    // The hungriest policies: CACHEUS's lists and heaps, or ARC's two bits for each access.
    // A store adds each key's state and reminder, and room for the tickets of removed keys.
    const std::uint64_t bytesPerKey = trace.info().isStore() ? 160 : 96;
    return resources::parallelJobs(Bytes(trace.keyCount() * bytesPerKey + trace.ids().size() / 4));
}

} // namespace cachescope
