#include "engine/features/stores/capture/server_ledger.h"

#include "engine/core/text.h"
#include "engine/features/stores/simulation/redis_eviction.h"

#include <fmt/format.h>

namespace cachescope {

void ServerLedger::takeInfo(std::string_view text, Records records)
{
    const auto counters = [&] {
        return Counters{records, numberOf("keyspace_hits"), numberOf("keyspace_misses"),
                        numberOf("errorstat_OOM", "count")};
    };
    const Counters before = counters();
    m_fields.clear();
    for (const std::string& line : splitAt(text, '\n')) {
        if (const std::size_t colon = line.find(':'); colon != std::string::npos)
            m_fields[line.substr(0, colon)] = line.substr(colon + 1, line.find('\r') - colon - 1);
    }
    const std::uint64_t clients = std::max<std::uint64_t>(numberOf("connected_clients"), 1);
    if (m_history.empty()) {
        m_keysAtStart = keyCounts();
        m_history.push_back(
            {.records = {}, .memoryOfClient = numberOf("mem_clients_normal") / clients, .clients = clients});
        return;
    }
    // The counters fall if someone resets them.
    const Counters now = counters();
    const bool isReset =
        now.hits < before.hits || now.misses < before.misses || now.refusedWrites < before.refusedWrites;
    const Counters from = isReset ? Counters() : before;
    const Counters sum = m_history.back();
    m_history.push_back({records, sum.hits + now.hits - from.hits, sum.misses + now.misses - from.misses,
                         sum.refusedWrites + now.refusedWrites - from.refusedWrites,
                         numberOf("mem_clients_normal") / clients, clients});
}

void ServerLedger::takeSetting(std::string_view name, std::string_view value)
{
    if (const auto number = parseDecimal(value))
        m_settings[std::string(name)] = *number;
}

std::string ServerLedger::textOf(const std::string& name) const
{
    constexpr std::size_t longest = 200;
    const auto found = m_fields.find(name);
    return found == m_fields.end() ? "" : found->second.substr(0, longest);
}

std::uint64_t ServerLedger::numberOf(const std::string& name, std::string_view part) const
{
    const std::string prefix = part.empty() ? "" : std::string(part) + '=';
    for (const std::string& piece : splitAt(textOf(name), ',')) {
        if (piece.starts_with(prefix))
            return std::min<std::uint64_t>(parseDecimal(piece.substr(prefix.size())).value_or(0), 1ULL << 50U);
    }
    return 0;
}

ServerLedger::KeyCounts ServerLedger::keyCounts() const
{
    KeyCounts counts;
    std::uint64_t most = 0;
    for (const auto& [name, value] : m_fields) {
        const auto database = name.starts_with("db") ? parseDecimal(name.substr(2)) : std::nullopt;
        if (!database)
            continue;
        const std::uint64_t keys = numberOf(name, "keys");
        counts = {counts.all + keys, counts.withTtl + std::min(keys, numberOf(name, "expires")),
                  keys > most ? *database : counts.fullestDatabase};
        most = std::max(most, keys);
    }
    return counts;
}

std::uint64_t ServerLedger::pinnedAtStart() const
{
    const std::string policy = textOf("maxmemory_policy");
    if (policy.starts_with("allkeys"))
        return 0;
    return policy.starts_with("volatile") ? m_keysAtStart.all - m_keysAtStart.withTtl : m_keysAtStart.all;
}

std::optional<std::uint64_t> ServerLedger::databaseWithPinnedKeys() const
{
    return pinnedAtStart() > 0 ? std::optional(m_keysAtStart.fullestDatabase) : std::nullopt;
}

bool ServerLedger::startedWarm() const
{
    const KeyCounts now = keyCounts();
    // Keys with no TTL beside such a policy are no cache, unless there are no others.
    const bool cachesWithTtls = textOf("maxmemory_policy").starts_with("volatile") && now.withTtl > 0;
    return cachesWithTtls ? m_keysAtStart.withTtl > now.withTtl / 20 : m_keysAtStart.all > now.all / 20;
}

std::string ServerLedger::policyName() const
{
    const std::string own = textOf("maxmemory_policy");
    const auto parameter = [&](const char* name, const char* setting, std::uint64_t usual, std::uint64_t highest) {
        const auto found = m_settings.find(setting);
        return found == m_settings.end() || found->second == usual
                   ? ""
                   : fmt::format(":{}={}", name, std::min(found->second, highest));
    };
    const std::string samples = parameter("samples", "maxmemory-samples", 5, 64);
    const std::string sparing = own.starts_with("volatile") ? ":volatile=1" : "";
    if (isOneOf(own, "allkeys-lru volatile-lru"))
        return "redis-lru" + samples + sparing;
    if (isOneOf(own, "allkeys-lfu volatile-lfu"))
        return "redis-lfu" + samples + parameter("log-factor", "lfu-log-factor", 10, 1000)
               + parameter("decay", "lfu-decay-time", 1, 10'000) + sparing;
    if (own == "noeviction")
        return "redis-basic";
    return !own.empty() && isOneOf(own, basicRedisRules) ? "redis-basic:rule=" + own + samples : "";
}

ServerLedger::Counters ServerLedger::typicalSample() const
{
    std::vector<Counters> busy;
    for (std::size_t at = 1; at < m_history.size(); ++at) {
        if (m_history[at].hits + m_history[at].misses > m_history[at - 1].hits + m_history[at - 1].misses)
            busy.push_back(m_history[at]);
    }
    if (busy.empty())
        return m_history.back();
    const auto middle = busy.begin() + std::ssize(busy) / 2;
    std::ranges::nth_element(busy, middle, {},
                             [](const Counters& sample) { return sample.memoryOfClient * sample.clients; });
    return *middle;
}

void ServerLedger::addBase(ObservedServer& server) const
{
    // Redis 7 makes a histogram of latencies for each kind of command that it has run. No field reports their memory.
    constexpr std::uint64_t memoryOfHistogram = 24'704;
    constexpr std::string_view histogramField = "latency_percentiles_usec_";
    constexpr std::uint64_t ownConnections = 2;
    const Counters sample = typicalSample();
    std::uint64_t own = sample.memoryOfClient * std::min(sample.clients, ownConnections);
    std::uint64_t base = sample.memoryOfClient * sample.clients - own;
    for (const char* part :
         {"used_memory_startup", "mem_replication_backlog", "mem_cluster_links", "used_memory_scripts"})
        base += numberOf(part);
    // PING and INFO count for the base, since whatever watches over a server sends them too.
    for (const auto& [name, value] : m_fields) {
        if (name.starts_with(histogramField))
            (isOneOf(name.substr(histogramField.size()), "monitor config|get memory|usage randomkey") ? own : base) +=
                memoryOfHistogram;
    }
    server.base = Bytes(base);
    server.takenByCapture = Bytes(own);
}

ObservedServer ServerLedger::observed(const UnseenKeys& unseen) const
{
    ObservedServer server;
    if (m_history.empty())
        return server;
    const std::string valkey = textOf("valkey_version");
    server.version = printable(valkey.empty() ? textOf("redis_version") : "Valkey " + valkey);
    server.ownPolicy = printable(textOf("maxmemory_policy"));
    server.policy = policyName();
    server.limit = Bytes(numberOf("maxmemory"));
    server.used = Bytes(numberOf("used_memory"));
    addBase(server);
    const auto unseenKeys = static_cast<std::uint64_t>(unseen.share * static_cast<double>(keyCounts().all));
    server.base = Bytes(server.base.count() + std::min(pinnedAtStart(), unseenKeys) * unseen.meanSize.count());

    const Counters& last = m_history.back();
    const auto distanceToMiddle = [&](const Counters& at) {
        const std::uint64_t twice = 2 * (at.hits + at.misses);
        return std::max(twice, last.hits + last.misses) - std::min(twice, last.hits + last.misses);
    };
    const Counters from = startedWarm() ? std::ranges::min(m_history, {}, distanceToMiddle) : m_history.front();
    server.warmup = from.records;
    server.hits = last.hits - from.hits;
    server.misses = last.misses - from.misses;
    server.refusedWrites = last.refusedWrites;
    return server;
}

} // namespace cachescope
