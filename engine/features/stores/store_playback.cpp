// All that the rest of the engine needs in order to play a trace as a key-value store.

#include "engine/core/text.h"
#include "engine/features/stores/reading/store_command_builder.h"
#include "engine/features/stores/reading/store_options.h"
#include "engine/features/stores/simulation/store.h"
#include "engine/features/stores/simulation/unlimited_store.h"
#include "engine/features/stores/store_json.h"
#include "engine/features/stores/store_tables.h"
#include "engine/policies/algorithms/admission.h"
#include "engine/reading/trace/reading_rules.h"
#include "engine/session/results/reporting_rules.h"
#include "engine/session/saving/saving_rules.h"

#include <fmt/format.h>
#include <nlohmann/json.hpp>

namespace cachescope {
namespace {

constexpr PlaybackKind storeKind{
    .title = "Key-value store",
    .description = "a key-value store",
    .access = "read",
    .accesses = "reads",
    .sizedItem = "key",
    .reuseCaveat = " of reads, ignoring expiry",
    .unusableLabel = "not in stores",
    .playsCommands = true,
    // Taking a dead key out of the LRU stack would bring back one that a small cache had evicted.
    .hasOnePassCurves = false,
    .missCauses = missCauseNames,
};

class StorePlayback final : public PlaybackRules,
                            public ReadingRules,
                            public SimulationRules,
                            public ReportingRules,
                            public SavingRules
{
public:
    explicit StorePlayback(const StoreRules& rules)
        : m_rules(rules)
    {
    }

    const StoreRules& storeRules() const { return m_rules; }

    const PlaybackKind& kind() const override { return storeKind; }
    std::strong_ordering compare(const PlaybackRules& other) const override
    {
        return m_rules <=> static_cast<const StorePlayback&>(other).m_rules;
    }
    Playback canonical() const override
    {
        StoreRules rules = m_rules;
        rules.keepsOwnTtls = rules.keepsOwnTtls && rules.ttl;
        rules.unwrittenAreAbsent = rules.unwrittenAreAbsent && rules.fills;
        return storePlayback(rules);
    }
    Playback usual() const override { return storePlayback(); }

    // Reading

    bool isSuggestedBy(const TraceInfo& info) const override { return info.counts.hasCommands && canBeStore(info); }
    std::string_view suggestion() const override
    {
        return "it has writes, deletes or TTLs, but here a write counts as an access and nothing is deleted or "
               "expires; for the hit rate of a store, use ";
    }
    std::vector<Setting> settingsDifferingFrom(const Playback& other) const override
    {
        const StoreRules others = storeRulesOf(other);
        std::vector<Setting> settings;
        if (!isStore(other))
            settings.push_back(Setting::Playback);
        // A setting that is left at its default asks for nothing.
        if (m_rules.ttl && (m_rules.ttl != others.ttl || m_rules.keepsOwnTtls != others.keepsOwnTtls))
            settings.push_back(Setting::Ttl);
        if (!m_rules.fills && others.fills)
            settings.push_back(Setting::Filling);
        if (m_rules.unwrittenAreAbsent && !others.unwrittenAreAbsent)
            settings.push_back(Setting::Unwritten);
        return settings;
    }
    void prepare(TraceInfo& info, const Reading& reading, std::string_view formatTitle) const override
    {
        prepareStoreReading(info, reading, formatTitle);
    }
    std::unique_ptr<CommandBuilder> makeCommandBuilder(const TraceInfo& info) const override
    {
        return std::make_unique<StoreCommandBuilder>(info);
    }
    void checkWhenRead(const TraceInfo& info) const override { requireTimesForTtl(info); }

    // Simulation

    std::unique_ptr<Player> makePlayer(const Policy& policy, CacheSetup setup) const override
    {
        const auto makeTimedCache = [&](const Duration* now) {
            setup.now = now;
            return makeCache(policy, setup);
        };
        auto store = std::make_unique<Store>(setup.excerpt, m_rules, makeTimedCache, setup.stop);
        if (policy.kind().family == PolicyFamily::Server)
            store->takePolicyForServers();
        return store;
    }
    UnlimitedMemory playWithUnlimitedMemory(const Excerpt& excerpt, const Totals& accesses, bool withSeries,
                                            const std::stop_token& stop) const override
    {
        return unlimitedStoreOf(excerpt, m_rules, accesses, withSeries, stop);
    }
    /// A key's state and its reminder, and the room that a policy needs to be able to remove it.
    Bytes stateForEachKey() const override { return Bytes(64); }

    // Reporting

    Playback suitedTo(const TraceInfo& info) const override
    {
        StoreRules rules = m_rules;
        if (info.clock == ClockKind::None)
            rules.ttl.reset();
        return storePlayback(rules);
    }
    std::vector<std::string> describe() const override
    {
        std::vector<std::string> parts;
        if (m_rules.ttl)
            parts.push_back(fmt::format("TTL {} for {}", ttlText(*m_rules.ttl),
                                        m_rules.keepsOwnTtls ? "keys without one" : "every key"));
        parts.emplace_back(m_rules.fills ? "a miss stores its key" : "only writes store");
        if (m_rules.fills && m_rules.unwrittenAreAbsent)
            parts.emplace_back("unwritten keys are absent");
        return parts;
    }
    std::string_view otherSettings() const override { return "that TTL, or that rule for a read that misses"; }
    std::vector<Policy> serverPolicies() const override { return policiesNamed("lru,fifo,s3fifo,redis-lru,redis-lfu"); }
    std::vector<Policy> policiesBeside(const Policy& own) const override
    {
        // Evicting keys with no TTL would be more than a change of policy.
        const bool spares = contains(own.name(), "volatile");
        std::vector<Policy> policies =
            policiesNamed(spares ? "redis-lru:volatile=1,redis-lfu:volatile=1" : "redis-lru,redis-lfu");
        std::erase_if(policies, [&](const Policy& policy) { return &policy.kind() == &own.kind(); });
        policies.insert(policies.begin(), own);
        return policies;
    }
    std::string adviceFor(const Subject& subject, const Policy& policy, int decimals) const override
    {
        return storeAdviceFor(subject, policy, decimals);
    }

    // Saving

    /// A reader of version 1 would take a store's figures for those of a cache with no expiry.
    std::uint64_t formatVersion() const override { return 2; }
    void saveOptions(const ReadOptions& options, Json& json) const override { saveStoreOptions(options, json); }
    void loadOptions(const Json& json, ReadOptions& options) const override { loadStoreOptions(json, options); }
    void saveCounts(const TraceInfo& info, Json& json) const override { saveStoreCounts(info, json); }
    void loadCounts(const Json& json, TraceInfo& info) const override { loadStoreCounts(json, info); }
    void saveSettings(Json& view) const override { view["store_rules"] = toJson(m_rules); }
    Playback loadSettings(const Json& view) const override
    {
        return storePlayback(storeRulesFrom(view.at("store_rules")));
    }

private:
    StoreRules m_rules;
};

} // namespace

Playback storePlayback(const StoreRules& rules)
{
    return Playback(std::make_shared<const StorePlayback>(rules));
}

bool isStore(const Playback& playback)
{
    return &playback.kind() == &storeKind;
}

StoreRules storeRulesOf(const Playback& playback)
{
    const auto* store = playback.rules<StorePlayback>();
    return store ? store->storeRules() : StoreRules();
}

} // namespace cachescope
