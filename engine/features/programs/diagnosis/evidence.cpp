#include "engine/features/programs/diagnosis/evidence.h"

#include "engine/core/relay.h"
#include "engine/features/programs/processor/cache_level.h"

#include <numeric>
#include <set>

namespace cachescope {
namespace {

/// The part of its latency that a prefetched miss still costs, since a stream is bound by bandwidth.
constexpr double costOfPrefetched = 0.1;
/// Three instructions a cycle, at a little over 3 GHz.
constexpr Nanoseconds timeOfInstruction{0.1};
/// Enough references that waking another thread costs little beside the work.
constexpr std::size_t referencesInBatch = 12288;

struct AttributedBatch
{
    static constexpr std::size_t room = referencesInBatch + FrameDecoder::largestBatch;

    std::span<const Reference> references() const { return {storage.data(), size}; }

    std::vector<Reference> storage{room};
    /// Both have an element for each reference.
    std::vector<std::uint8_t> keepsStep = std::vector<std::uint8_t>(room);
    std::vector<std::uint8_t> levelsMissed = std::vector<std::uint8_t>(room);
    std::size_t size = 0;
    bool isCounted = false;
    /// How many accessors there are by the batch's end, and the sites and places of those that it is the first to have.
    std::size_t accessors = 0;
    std::vector<std::pair<SiteId, PlaceId>> newAccessors;
};

/// The levels that data references pass, with their counts by accessor.
class DataCaches
{
public:
    struct Stage
    {
        std::unique_ptr<CacheLevel> cache;
        /// The latency of what lies behind this level.
        Nanoseconds missLatency;
    };

    DataCaches(const Processor& processor, const LoadLatencies& latencies)
    {
        const auto cacheOf = [&](const Geometry& geometry) {
            return std::make_unique<CacheLevel>(
                geometry, LineRules{Rules::Cachegrind, geometry.line, geometry.line, processor.smallestLine()});
        };
        for (const Level level : {Level::D1, Level::L1, Level::L2, Level::LL}) {
            const std::optional<Geometry>& geometry = processor.levels[level];
            if (geometry && !m_stages.empty())
                m_stages.back().missLatency = level == Level::L2 ? latencies.secondLevel : latencies.lastLevel;
            if (geometry)
                m_stages.push_back({cacheOf(*geometry), latencies.memory});
        }
        if (const std::optional<Geometry>& geometry = processor.levels[Level::Tlb])
            m_tlb = cacheOf(*geometry);
    }

    void translate(const AttributedBatch& batch)
    {
        if (!m_tlb)
            return;
        m_tlb->prepare(batch.accessors, batch.isCounted);
        m_tlb->pass(batch.references());
    }

    void pass(AttributedBatch& batch)
    {
        std::span<const Reference> reaching = batch.references();
        m_indexes.resize(batch.size);
        m_missed.resize(batch.size);
        for (std::size_t depth = 0; depth < m_stages.size(); ++depth) {
            m_stages[depth].cache->prepare(batch.accessors, batch.isCounted);
            // The indexes rise, so the misses can take the place of what they are chosen from.
            std::size_t count = 0;
            for (const std::uint32_t index : m_stages[depth].cache->pass(reaching)) {
                m_indexes[count] = depth == 0 ? index : m_indexes[index];
                batch.levelsMissed[m_indexes[count]] = static_cast<std::uint8_t>(depth + 1);
                m_missed[count++] = reaching[index];
            }
            reaching = {m_missed.data(), count};
        }
    }

    const std::vector<Stage>& stages() const { return m_stages; }
    std::uint64_t tlbMissesOf(AccessorId accessor) const
    {
        return m_tlb ? m_tlb->countsOf(accessor, false).misses() : 0;
    }

private:
    std::vector<Stage> m_stages;
    std::unique_ptr<CacheLevel> m_tlb;
    /// What has missed every level so far, and where each stands in the batch.
    std::vector<Reference> m_missed;
    std::vector<std::uint32_t> m_indexes;
};

class Investigation
{
public:
    Investigation(Replay& replay, const Processor& processor, const Geometry& firstLevel)
        : m_replay(replay)
        , m_latencies(latenciesOf(processor))
        , m_masks(firstLevel.line, processor.smallestLine())
        , m_attribution(replay, firstLevel.line)
        , m_sharing(m_masks)
        , m_caches(processor, m_latencies)
        , m_lines(firstLevel, m_masks)
    {
    }

    void run(const std::stop_token& stop)
    {
        bool isWatchCounting = false;
        Relay<AttributedBatch> relay({[&](AttributedBatch& batch) { m_caches.translate(batch); },
                                      [&](AttributedBatch& batch) { m_caches.pass(batch); },
                                      [&](AttributedBatch& batch) {
                                          if (std::exchange(isWatchCounting, batch.isCounted) != batch.isCounted)
                                              m_lines.startCounting();
                                          for (const auto& [site, place] : std::exchange(batch.newAccessors, {}))
                                              m_lines.addAccessor(site, place);
                                          m_lines.watch(batch.references(), batch.keepsStep.data(),
                                                        batch.levelsMissed.data());
                                          batch.size = 0;
                                      }});
        bool isCounting = false;
        const auto send = [&] {
            close(relay.batch(), isCounting);
            relay.send();
        };
        m_replay.run("Finding the causes", stop, [&](std::span<const Reference> references, bool isCounted) {
            if (isCounted != isCounting || relay.batch().size >= referencesInBatch)
                send();
            if (std::exchange(isCounting, isCounted) != isCounted)
                m_attribution.startCounting();
            AttributedBatch& batch = relay.batch();
            m_attribution.attribute(references, &batch.storage[batch.size], &batch.keepsStep[batch.size]);
            if (isCounted)
                m_sharing.watch({&batch.storage[batch.size], references.size()}, m_replay.turns());
            batch.size += references.size();
        });
        send();
        // An empty batch that is counted leaves every stage with counts to read, even if all else was warm-up.
        close(relay.batch(), true);
        relay.sendLast();
        m_lines.finish();
    }

    RunEvidence evidence()
    {
        RunEvidence all;
        all.hasLostCallers = m_attribution.hasLostCallers();
        for (const Site& site : m_attribution.sites())
            all.sites.push_back({.site = site, .lines = m_lines.evidenceOf(static_cast<SiteId>(all.sites.size()))});
        for (const auto& [site, sharing] : m_sharing.finish(m_attribution))
            all.sites[site].sharing = sharing;
        addCounts(all);
        std::set<PlaceId> costly;
        for (SiteEvidence& site : all.sites) {
            addCosts(site);
            all.cost += site.cost();
            all.counts += site.counts;
            if (site.cost() > Nanoseconds())
                costly.insert(site.site.place);
        }
        std::erase_if(all.sites, [&](const SiteEvidence& site) { return !costly.contains(site.site.place); });
        return all;
    }

private:
    void close(AttributedBatch& batch, bool isCounted)
    {
        batch.isCounted = isCounted;
        for (const Accessor& accessor : std::span(m_attribution.accessors()).subspan(m_announced))
            batch.newAccessors.emplace_back(accessor.site, m_attribution.sites()[accessor.site].place);
        batch.accessors = m_announced = m_attribution.accessors().size();
    }

    void addCounts(RunEvidence& all) const
    {
        const std::vector<Accessor>& accessors = m_attribution.accessors();
        const CacheLevel& first = *m_caches.stages().front().cache;
        std::vector<std::pair<std::uint64_t, AccessorId>> byMisses;
        for (AccessorId id = 0; id < accessors.size(); ++id) {
            if (accessors[id].references > 0)
                byMisses.emplace_back(first.countsOf(id, false).misses(), id);
        }
        std::ranges::sort(byMisses, std::greater());
        std::vector<Nanoseconds> allCost(all.sites.size());
        std::vector<Nanoseconds> conflictCost(all.sites.size());
        for (const auto& [misses, id] : byMisses) {
            const Accessor& accessor = accessors[id];
            SiteEvidence& site = all.sites[accessor.site];
            site.accessors.emplace_back(accessor).misses = misses;
            site.counts += first.countsOf(id, false);
            site.tlbMisses += m_caches.tlbMissesOf(id);
            all.hasSizes = all.hasSizes && accessor.size > 0;
            if (const SiteId loader = m_lines.lastLoaderFor(id); loader != LineWatch::noSite && loader != accessor.site)
                all.sites[loader].companions.push_back(accessor);
            Nanoseconds latency{};
            for (const DataCaches::Stage& stage : m_caches.stages()) {
                const MissCounts counts = stage.cache->countsOf(id, false);
                const Nanoseconds added = stage.missLatency - std::exchange(latency, stage.missLatency);
                allCost[accessor.site] += static_cast<double>(counts.misses()) * added;
                conflictCost[accessor.site] += static_cast<double>(counts.conflict) * added;
            }
            site.conflictShareOfCost =
                misses > 0 ? conflictCost[accessor.site] / allCost[accessor.site] : site.conflictShareOfCost;
        }
    }

    void addCosts(SiteEvidence& site) const
    {
        for (std::size_t depth = 1; depth <= m_caches.stages().size(); ++depth) {
            const double paid = static_cast<double>(site.lines.misses[depth])
                                - (1 - costOfPrefetched) * static_cast<double>(site.lines.prefetched[depth]);
            site.missCost += paid * m_caches.stages()[depth - 1].missLatency;
        }
        site.memoryMisses = site.lines.misses[m_caches.stages().size()];
        site.missCost += static_cast<double>(site.tlbMisses) * m_latencies.tlbMiss;
        site.sharingCost = static_cast<double>(site.sharing.contended) * m_latencies.sharedLine;
    }

    Replay& m_replay;
    LoadLatencies m_latencies;
    ByteMasks m_masks;
    Attribution m_attribution;
    SharingWatch m_sharing;
    DataCaches m_caches;
    LineWatch m_lines;
    /// The accessors that a batch has told the line watch of.
    std::size_t m_announced = 0;
};

} // namespace

std::uint64_t SiteEvidence::prefetchedMisses() const
{
    return std::accumulate(lines.prefetched.begin(), lines.prefetched.end(), std::uint64_t{0});
}

RunEvidence gatherEvidence(Replay& replay, const Processor& processor, double instructionsPerReference,
                           const std::stop_token& stop)
{
    Investigation investigation(replay, processor, firstDataGeometry(processor));
    investigation.run(stop);
    RunEvidence evidence = investigation.evidence();
    evidence.computing = static_cast<double>(evidence.counts.references) * instructionsPerReference * timeOfInstruction;
    return evidence;
}

Geometry firstDataGeometry(const Processor& processor)
{
    const std::optional<Level> level = processor.firstDataLevel();
    if (!level)
        throw UsageError("a diagnosis needs a cache for data, and this processor has none");
    return processor.levels[*level].value_or(Geometry());
}

} // namespace cachescope
