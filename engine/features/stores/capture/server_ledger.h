#pragma once

#include "engine/reading/records/observed_server.h"

#include <map>
#include <vector>

namespace cachescope {

/// What a sample of a server's keys says of those that no captured command has named.
struct UnseenKeys
{
    double share = 0;
    Bytes meanSize;
};

/// Keeps what a server's INFO and CONFIG say in the course of a capture.
class ServerLedger
{
public:
    /// `records` is how many the capture had when the answer came.
    void takeInfo(std::string_view text, Records records);
    void takeSetting(std::string_view name, std::string_view value);

    bool isClusterNode() const { return numberOf("cluster_enabled") == 1; }
    /// The database with most keys, if keys that the server cannot evict were there at the start.
    std::optional<std::uint64_t> databaseWithPinnedKeys() const;
    ObservedServer observed(const UnseenKeys& unseen) const;

private:
    /// Sums since the first INFO.
    struct Counters
    {
        Records records;
        std::uint64_t hits = 0;
        std::uint64_t misses = 0;
        std::uint64_t refusedWrites = 0;
        /// No sum: the mean memory of a client then, and the number of clients.
        std::uint64_t memoryOfClient = 0;
        std::uint64_t clients = 0;
    };

    struct KeyCounts
    {
        std::uint64_t all = 0;
        std::uint64_t withTtl = 0;
        std::uint64_t fullestDatabase = 0;
    };

    std::string textOf(const std::string& name) const;
    /// For "keys=5,expires=2", `part` picks one of the numbers.
    std::uint64_t numberOf(const std::string& name, std::string_view part = {}) const;
    KeyCounts keyCounts() const;
    std::uint64_t pinnedAtStart() const;
    bool startedWarm() const;
    std::string policyName() const;
    /// The sample with the median memory of clients, among those that followed some reads.
    Counters typicalSample() const;
    void addBase(ObservedServer& server) const;

    std::map<std::string, std::string, std::less<>> m_fields;
    std::map<std::string, std::uint64_t> m_settings;
    KeyCounts m_keysAtStart;
    std::vector<Counters> m_history;
};

} // namespace cachescope
