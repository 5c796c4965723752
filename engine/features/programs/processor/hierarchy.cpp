#include "engine/features/programs/processor/hierarchy.h"

#include "engine/core/relay.h"

#include <cmath>

namespace cachescope {
namespace {

/// References in a batch for the caches' thread: enough that waking it costs little beside the work.
constexpr std::size_t relayedReferences = 12288;

} // namespace

Hierarchy::Hierarchy(const Processor& processor, double scale)
    : m_processor(processor)
    , m_scale(scale)
{
    processor.check();
    for (const Level level : allLevels) {
        if (const std::optional<Geometry>& geometry = processor.levels[level])
            m_levels[level] = std::make_unique<CacheLevel>(*geometry, lineRules(level, level));
    }
}

LineRules Hierarchy::lineRules(Level forData, Level forFetches) const
{
    // A level that the processor lacks gets one huge line, so that references go on to the next level unsplit.
    constexpr Geometry absent{1, 1, Bytes(1ULL << 62U)};
    const bool cuts = m_processor.rules == Rules::Cachegrind;
    return {m_processor.rules, m_processor.levels[forData].value_or(absent).line,
            m_processor.levels[forFetches].value_or(absent).line, cuts ? m_processor.smallestLine() : absent.line};
}

Thinning Hierarchy::thinning() const
{
    if (!m_processor.firstFetchLevel())
        return {.dropsAll = true};
    const std::optional<Geometry>& cache = m_processor.levels[Level::I1];
    if (!cache)
        return {};
    Thinning thinning{cache->line, lineRules(Level::I1, Level::I1).longest};
    // The other rules cut fetches in ways that the decoder does not know.
    if (m_processor.rules == Rules::Cachegrind && cache->lines() <= FetchWindow::largestCache) {
        thinning.sets = static_cast<std::uint32_t>(cache->sets);
        thinning.ways = cache->ways;
    }
    return thinning;
}

void Hierarchy::simulate(Replay& replay, const std::stop_token& stop, const Onlooker& onlooker)
{
    m_origins = &replay.origins();
    run(replay, {{}, [this] { return m_origins->size(); }}, stop, onlooker);
}

void Hierarchy::simulateLabelled(Replay& replay, const Labeller& labeller, const std::stop_token& stop)
{
    run(replay, labeller, stop, {});
}

void Hierarchy::run(Replay& replay, const Labeller& labeller, const std::stop_token& stop, const Onlooker& onlooker)
{
    Relay<Batch> caches(stages());
    const auto visit = [&](std::span<const Reference> references, bool isCounted) {
        if (const Batch& last = caches.batch();
            last.references.size() > relayedReferences || (last.isCounted != isCounted && last.references.size() > 0))
            caches.send();
        Batch& batch = caches.batch();
        batch.references.append(labeller.label ? labeller.label(references, isCounted) : references);
        batch.origins = labeller.labels();
        batch.isCounted = isCounted;
    };
    replay.run("Simulating the caches", stop, visit, [&] {
        if (!onlooker.wantsToLook || !onlooker.wantsToLook())
            return;
        caches.sendLast();
        settleCounts(replay, labeller.labels());
        onlooker.look();
    });
    caches.sendLast();
    settleCounts(replay, labeller.labels());
}

void Hierarchy::settleCounts(Replay& replay, std::size_t labels)
{
    for (const auto& level : m_levels) {
        if (level)
            level->prepare(labels, true);
    }
    const std::vector<std::uint64_t> thinned = replay.takeThinnedFetches();
    for (OriginId origin = 0; origin < thinned.size() && m_levels[Level::I1]; ++origin) {
        if (thinned[origin] > 0)
            m_levels[Level::I1]->addHits(origin, thinned[origin]);
    }
}

std::vector<std::function<void(Hierarchy::Batch&)>> Hierarchy::stages()
{
    std::vector<std::function<void(Batch&)>> all;
    if (m_levels[Level::Tlb])
        all.emplace_back([this](Batch& batch) { translate(batch); });
    all.emplace_back([this](Batch& batch) { passThroughFirstLevel(batch); });
    for (const Level level : {Level::L1, Level::L2, Level::LL}) {
        if (m_levels[level])
            all.emplace_back([this, level](Batch& batch) { passThroughUnified(level, batch); });
    }
    return all;
}

void Hierarchy::passThroughFirstLevel(Batch& batch)
{
    for (const Level level : {Level::I1, Level::D1}) {
        if (m_levels[level])
            m_levels[level]->prepare(batch.origins, batch.isCounted);
    }
    batch.missed.clear();
    if (m_processor.rules == Rules::Cachegrind) {
        passThroughSplitLevel(batch.references, batch.missed);
    } else {
        // These rules cut references into pieces, whose order among those of the other kind must be kept too.
        batch.reaching.clear();
        const std::span<const std::uint32_t> all = indexesBelow(batch.references.size());
        batch.references.merge(all.first(batch.references.data().size()), all.first(batch.references.fetches().size()),
                               batch.reaching);
        lineRules(Level::D1, Level::I1).apply(batch.reaching, [&](std::span<const Reference> pieces) {
            m_pieces.clear();
            m_pieces.append(pieces);
            passThroughSplitLevel(m_pieces, batch.missed);
        });
    }
    batch.references.clear();
}

void Hierarchy::passThroughUnified(Level level, Batch& batch)
{
    m_levels[level]->prepare(batch.origins, batch.isCounted);
    batch.reaching.swap(batch.missed);
    batch.missed.clear();
    lineRules(level, level).apply(batch.reaching, [&](std::span<const Reference> pieces) {
        const std::span<const std::uint32_t> misses = m_levels[level]->pass(pieces);
        for (const std::uint32_t index : level == Level::LL ? misses.first(0) : misses)
            batch.missed.push_back(pieces[index]);
    });
}

std::span<const std::uint32_t> Hierarchy::indexesBelow(std::size_t count)
{
    while (m_everyIndex.size() < count)
        m_everyIndex.push_back(static_cast<std::uint32_t>(m_everyIndex.size()));
    return std::span(m_everyIndex).first(count);
}

void Hierarchy::passThroughSplitLevel(const ReferencesByKind& references, std::vector<Reference>& missed)
{
    const std::span<const std::uint32_t> all = indexesBelow(references.size());
    const auto missesOf = [&](Level level, std::span<const Reference> own) {
        return m_levels[level] ? m_levels[level]->pass(own) : all.first(own.size());
    };
    references.merge(missesOf(Level::D1, references.data()), missesOf(Level::I1, references.fetches()), missed);
}

void Hierarchy::translate(const Batch& batch)
{
    CacheLevel& tlb = *m_levels[Level::Tlb];
    tlb.prepare(batch.origins, batch.isCounted);
    lineRules(Level::Tlb, Level::Tlb).apply(batch.references.data(), [&](std::span<const Reference> pieces) {
        tlb.pass(pieces);
    });
}

MissCounts Hierarchy::countsOf(Level level, OriginId origin, ReferenceKind kind) const
{
    return countsOfLabel(level, origin, (*m_origins)[origin].ops, kind);
}

MissCounts Hierarchy::countsOfLabel(Level level, OriginId label, Ops ops, ReferenceKind kind) const
{
    const bool isSplit = ops == Ops::ReadWrite && m_processor.rules != Rules::Cachegrind;
    if (!m_levels[level] || ops == Ops::None || (kind != kindOf(ops) && !(isSplit && kind == ReferenceKind::Write)))
        return {};
    const MissCounts counts = m_levels[level]->countsOf(label, kind == ReferenceKind::Write);
    MissCounts whole{0, scaled(counts.compulsory), scaled(counts.capacity), scaled(counts.conflict)};
    whole.references = whole.misses() + scaled(counts.references - counts.misses());
    return whole;
}

std::uint64_t Hierarchy::scaled(std::uint64_t count) const
{
    return m_scale == 1 ? count : static_cast<std::uint64_t>(std::round(static_cast<double>(count) * m_scale));
}

LevelTotals Hierarchy::totalsOf(Level level) const
{
    LevelTotals totals;
    if (!m_levels[level])
        return totals;
    for (OriginId origin = 0; origin < m_origins->size(); ++origin) {
        for (const ReferenceKind kind : allReferenceKinds)
            totals.counts[kind] += countsOf(level, origin, kind);
    }
    for (const Ops ops : opsOfWire) {
        const CacheLevel::Evictions& evictions = m_levels[level]->evictionsBy(ops);
        totals.evictions[kindOf(ops)] += scaled(evictions.all);
        totals.writebacks[kindOf(ops)] += level == Level::Tlb ? 0 : scaled(evictions.dirty);
    }
    totals.fullyAssociativeMisses = scaled(m_levels[level]->shadowMisses());
    return totals;
}

} // namespace cachescope
