#pragma once

#include "engine/curves/simulation_rules.h"
#include "engine/features/stores/simulation/deadlines.h"
#include "engine/features/stores/simulation/miss_causes.h"
#include "engine/features/stores/store_rules.h"
#include "engine/policies/simulator.h"

namespace cachescope {

/// A key-value store around any policy: it plays a trace's commands, lets keys expire, and says why each read missed.
/// A fill is a key stored by a read that missed. A refill is the writes that a client makes right after a read.
class Store : public Player
{
public:
    /// Makes the policy's cache. `now` is the store's clock, or null if the trace has no times.
    using MakeCache = std::function<std::unique_ptr<Cache>(const Duration* now)>;

    Store(const Excerpt& excerpt, const StoreRules& rules, const MakeCache& makeCache, std::stop_token stop);
    Store(const Store&) = delete;
    Store& operator=(const Store&) = delete;

    /// A server's own policy learns of deadlines, and not of the reads that only ask about a key.
    void takePolicyForServers()
    {
        m_isOfServer = true;
        m_replaysRefills = m_excerpt.trace->info().observedServer.has_value();
    }

    /// The commands after the excerpt's last read go with that read.
    void run(AccessRange range, std::span<const KeyId> ids, std::uint8_t* missed) override;
    /// Instead of run(): goes on to that position among the commands.
    void runCommandsTo(std::uint64_t end);

    /// Of the counted reads so far.
    MissCauses causes() const override { return {m_causes.values.begin(), m_causes.values.end()}; }
    /// Every fill and write that was stored, from the last read of the warm-up on.
    Tally written() const override { return m_written; }

private:
    enum class Fate : std::uint8_t { NeverStored, Stored, Deleted };

    struct KeyState
    {
        /// When the key expires. This outlasts an eviction, to tell whether more room would have kept the key.
        Duration deadline;
        /// When the key is next looked at, or 0. A deadline that moves later is found out only then.
        Duration reminder;
        /// Writes before this time on the refill clock belong to the key's last read.
        Duration refillEnd;
        /// The TTL of the key's last write.
        Ttl ttl;
        Fate fate;
        /// Stored by a read alone, and so absent from the real server.
        bool isFilled;
        bool isListed;
        /// Whether a command has said what TTL the key has, even if that is none.
        bool hasKnownTtl;
        /// The writes of the key's latest refill, and of its longest, as far as these hold them.
        std::uint8_t refillWrites;
        std::uint8_t longestRefill;
    };

    /// The command before, for one that follows it.
    struct Previous
    {
        KeyId id = 0;
        Duration time = Duration::min();
        bool tookEffect = false;
    };

    /// Plays the next command. Says whether it was a read that missed.
    bool step();
    void expireDueKeys();
    bool read(const KeyCommand& command, KeyState& key);
    bool fills(const KeyCommand& command) const;
    bool write(const KeyCommand& command, KeyState& key);
    /// A real server counts each write of a refill but the first as a use, which favours such keys under LFU.
    void countRefillWrite(KeyId id, KeyState& key);
    bool look(const KeyCommand& command, KeyState& key);
    void changeDeadline(const KeyCommand& command, KeyState& key);
    void flush(std::uint16_t database);

    void store(KeyId id, KeyState& key, Duration deadline, bool isFill);
    void setDeadline(KeyId id, KeyState& key, Duration deadline);
    void remove(KeyId id, KeyState& key);
    bool isLive(const KeyState& key) const { return key.fate == Fate::Stored && key.deadline > m_now; }
    /// A trace with no times counts a millisecond for each command.
    Duration refillClock() const { return m_hasClock ? m_now : std::chrono::milliseconds(m_nextCommand); }
    bool isRefill(const KeyState& key) const { return refillClock() < key.refillEnd; }
    bool holds(const KeyCommand& command, const KeyState& key) const;
    Duration deadlineFor(Ttl own) const;

    const Excerpt& m_excerpt;
    const CommandLog& m_log;
    StoreRules m_rules;
    std::stop_token m_stop;
    bool m_hasClock;
    /// Whether the trace is a capture of a server that was not empty.
    bool m_startsWarm;
    bool m_isOfServer = false;
    bool m_replaysRefills = false;
    /// Whether a key is filled, by its Existence.
    std::array<bool, 4> m_fillsByExistence;
    Duration m_now{};
    std::unique_ptr<Cache> m_cache;
    Column<KeyState> m_keys;
    Deadlines m_deadlines;
    /// The keys stored since their database was last flushed, so that a flush need not visit all.
    Column<KeyId> m_listed;
    std::size_t m_listedCount = 0;
    std::uint64_t m_nextCommand;
    std::uint64_t m_nextRead;
    Previous m_previous;
    ByCause<Tally> m_causes;
    Tally m_written;
};

} // namespace cachescope
