#pragma once

#include "engine/features/stores/capture/redis_link.h"
#include "engine/features/stores/capture/server_ledger.h"
#include "engine/features/stores/reading/redis_commands.h"

namespace cachescope {

/// Asks a server how large keys are and whether they exist, at a bounded rate. It sends only MEMORY USAGE, RANDOMKEY
/// and SELECT, which change neither a key's recency nor the counts of hits and misses.
class KeyProber
{
public:
    using Clock = std::chrono::steady_clock;
    /// Takes what was learned of a key, as a use with Effect::Look.
    using Report = std::function<void(const KeyUse&)>;

    KeyProber(RedisLink& link, std::uint64_t commandsPerSecond, Report report);

    /// For every use of a key that the capture sees.
    void note(const KeyUse& use, Clock::time_point now);
    /// Queues the commands that are due. With `sampled`, a tenth of them draw that database's keys at random.
    void ask(Clock::time_point now, std::optional<std::uint64_t> sampled);

    UnseenKeys unseenKeys() const;
    bool lacksMostUnwritten() const { return m_absent > m_present; }
    /// Why the server refuses MEMORY USAGE, or nothing.
    const std::string& refusal() const { return m_refusal; }

private:
    struct Wanted
    {
        Clock::time_point due;
        std::uint64_t database;
        /// As MONITOR spells it.
        std::string key;
    };

    /// What is known of a key is in the low bits of its slot, under the rest of its hash.
    enum Mark : std::uint8_t { Written = 1, Asked = 2, AllMarks = 3 };

    static std::uint64_t hashOf(std::uint64_t database, std::string_view spelled);
    std::uint64_t& slotOf(std::uint64_t hash) { return m_slots[(hash >> 2U) % m_slots.size()]; }
    bool ownsItsSlot(std::uint64_t hash) { return (slotOf(hash) ^ hash) <= AllMarks; }
    bool isWritten(const Wanted& wanted);
    void select(std::uint64_t database);
    void measure(const Wanted& wanted);
    void takeSize(const Wanted& wanted, const RedisReply& reply);
    void drawKey(std::uint64_t database);

    RedisLink& m_link;
    double m_rate;
    Report m_report;
    /// One slot for several keys: the latest displaces the others.
    std::vector<std::uint64_t> m_slots;
    /// Keys wait a moment, for the client's refill. Those that are then written have their lengths known, and come
    /// last.
    std::deque<Wanted> m_waiting;
    std::deque<Wanted> m_written;
    Clock::time_point m_lastAsked = Clock::now();
    double m_allowance = 0;
    double m_drawAllowance = 0;
    std::uint64_t m_selected = 0;
    std::uint64_t m_present = 0;
    std::uint64_t m_absent = 0;
    /// For the latest keys drawn at random: its size if it was unseen, and else 0.
    std::deque<std::uint64_t> m_draws;
    std::string m_refusal;
};

} // namespace cachescope
