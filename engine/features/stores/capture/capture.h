#pragma once

#include "engine/core/descriptor.h"
#include "engine/features/stores/capture/capture_format.h"
#include "engine/features/stores/capture/capture_request.h"
#include "engine/features/stores/capture/key_prober.h"
#include "engine/features/stores/capture/secret_hash.h"
#include "engine/features/stores/reading/monitor_line.h"
#include "engine/features/stores/reading/redis_store_uses.h"
#include "engine/features/stores/reading/unknown_commands.h"

namespace cachescope {

/// Follows a Redis server through MONITOR, and writes what its commands do to their keys, without the values. A second
/// connection asks about the server and its keys. The file is whole at every moment, but for its last second.
class Capture
{
public:
    /// Connects, and has the server start. Throws InputError or PasswordNeeded.
    explicit Capture(const CaptureRequest& request);
    Capture(const Capture&) = delete;
    Capture& operator=(const Capture&) = delete;

    /// `file` must be empty, and allow seeking. Call this once, before the rest. All three give the bytes that they
    /// have appended to the file, and throw WriteError.
    std::string start(Descriptor file);
    /// Works for a few hundredths of a second. It also ends the capture at a limit, or if the connection is lost.
    std::string advance();
    /// Does nothing if the capture has ended.
    std::string stop();

    /// "reached its time limit". Empty while the capture runs.
    const std::string& ending() const { return m_ending; }
    CaptureHeader header() const;
    std::uint64_t reads() const { return m_reads; }

private:
    using Clock = KeyProber::Clock;

    void askForInfo();
    void askForSettings();
    void receiveFor(Clock::duration time);
    void takeLine(const RedisReply& reply);
    void add(KeyUse use);
    void end(const std::string& ending);
    void writeHeader();
    std::string writeLines();

    Clock::duration m_length;
    Bytes m_largest;
    bool m_hashesKeys;
    RedisLink m_questions;
    std::optional<RedisLink> m_monitor;
    ServerLedger m_ledger;
    KeyProber m_prober;
    SecretHash m_hash;
    UnknownCommands m_unknown;
    Descriptor m_file;

    MonitorLine m_line;
    StoreUses m_listed;
    std::vector<CollectionMember> m_hiddenMembers;
    /// The server's time of the latest command.
    std::string m_time;
    std::string m_unwritten;
    Clock::time_point m_now;
    Clock::time_point m_start;
    Clock::time_point m_nextInfo;
    std::uint64_t m_bytes = 0;
    std::uint64_t m_records = 0;
    std::uint64_t m_reads = 0;
    std::uint64_t m_unreadable = 0;
    std::string m_infoRefusal;
    std::string m_configRefusal;
    std::string m_loss;
    std::string m_ending;
};

} // namespace cachescope
