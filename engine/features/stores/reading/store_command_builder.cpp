#include "engine/features/stores/reading/store_command_builder.h"

#include "engine/core/humanize.h"
#include "engine/features/stores/store_rules.h"

#include <fmt/format.h>

namespace cachescope {

StoreCommandBuilder::StoreCommandBuilder(const TraceInfo& info)
    : m_isSized(info.isSized)
    , m_isSample(info.sampling().isActive())
    , m_sizes(info)
{
}

void StoreCommandBuilder::followClock(double seconds)
{
    if (!std::isfinite(seconds))
        return;
    m_firstTime = m_firstTime.value_or(seconds);
    constexpr auto latest = static_cast<double>(KeyCommand::latest.count()) / 2;
    const Duration time(std::llround(std::clamp((seconds - *m_firstTime) * 1e6, -latest, latest)));
    m_lateRecords += time < m_counts.duration - std::chrono::minutes(1) ? 1 : 0;
    m_counts.duration = std::max(m_counts.duration, time);
}

void StoreCommandBuilder::count(const CommandDetail& op)
{
    m_counts.deletes += op.effect == Effect::Delete || op.effect == Effect::Flush ? 1 : 0;
    m_counts.ttls += op.ttl ? 1 : 0;
}

void StoreCommandBuilder::add(const Record& record, const CommandDetail& op, std::uint64_t number)
{
    m_pending.commands.emplace_back(m_counts.duration, overlap(record.ops, Ops::Read | Ops::Fetch), op);
    m_pending.databases.push_back(op.database);
    if (m_isSample)
        m_pending.records.push_back(number);
    if (m_isSized) {
        m_pendingSizes.push_back({op, record.size});
        m_pendingMembers.insert(m_pendingMembers.end(), op.members.begin(), op.members.end());
    }
}

CommandBatch StoreCommandBuilder::seal(std::span<const KeyId> ids, std::size_t keyCount, ObjectSizes& sizes,
                                       BuiltCommands& out)
{
    m_keys.growTo(keyCount);
    std::span<const CollectionMember> members = m_pendingMembers;
    for (std::size_t i = 0; i < ids.size(); ++i) {
        KeyCommand& command = m_pending.commands[i];
        command.id = ids[i];
        KeyHistory& key = m_keys[command.id];
        key.existence = std::max(key.existence, existenceShownBy(command));
        key.reads += command.isRead() && !command.onlyAsks() && key.reads < UINT32_MAX ? 1 : 0;
        m_reads += command.isRead() ? 1 : 0;
        if ((command.isRead() || command.stores()) && !std::exchange(key.isUsed, true))
            ++m_usedKeys;
        if (!m_isSized)
            continue;
        auto& [op, size] = m_pendingSizes[i];
        op.members = members.first(op.members.size());
        members = members.subspan(op.members.size());
        m_sizes.take(command, op, size, keyCount);
    }
    if (m_isSized)
        m_sizes.publish(sizes);

    std::swap(out, m_pending);
    m_pending.commands.clear();
    m_pending.records.clear();
    m_pending.databases.clear();
    m_pendingSizes.clear();
    m_pendingMembers.clear();
    return {out.commands, out.records, out.databases};
}

void StoreCommandBuilder::conclude(ObjectSizes& sizes, TraceInfo& info)
{
    const bool knowsAbsence = info.observedServer && info.observedServer->refusedWrites == 0;
    const auto needsSize = [&](KeyId id) {
        return m_keys[id].isUsed && !(knowsAbsence && m_keys[id].existence == Existence::FoundAbsent);
    };
    if (m_isSized)
        m_sizes.conclude(needsSize, sizes, info);
    noteUnwrittenKeys(info);
    concludeClock(info);
}

void StoreCommandBuilder::noteUnwrittenKeys(TraceInfo& info) const
{
    const StoreRules rules = storeRulesOf(info.playback());
    const bool isGuessedAbsent = info.observedServer && info.observedServer->lacksMostUnwritten;
    if (!rules.fills || rules.unwrittenAreAbsent || isGuessedAbsent)
        return;
    // A key's first read misses either way.
    std::uint64_t rereads = 0;
    bool hasWrites = false;
    for (const KeyHistory& key : m_keys) {
        rereads += key.existence == Existence::Unknown && key.reads > 0 ? key.reads - 1 : 0;
        hasWrites = hasWrites || key.existence == Existence::Written;
    }
    if (hasWrites && rereads > m_reads / 100)
        info.notes.push_back(fmt::format(
            "keys that are read and never written are taken to have been cached before; if they do not exist, "
            "set 'unwritten' to 'absent', which takes up to {} points off the hit rate",
            significant(100 * static_cast<double>(rereads) / static_cast<double>(m_reads), 2)));
}

void StoreCommandBuilder::concludeClock(TraceInfo& info) const
{
    if (!m_firstTime)
        info.clock = ClockKind::None;
    if (m_counts.ttls == 0 && !storeRulesOf(info.playback()).ttl)
        return;
    if (info.clock == ClockKind::None)
        info.warnings.emplace_back("the trace has TTLs but no usable times, so nothing expires");
    else if (info.clock == ClockKind::Unitless && m_counts.ttls > 0)
        info.notes.emplace_back("the times have no unit, and are taken as seconds, like the TTLs");
    // Logs are a little out of order anyway. This is a clock that was reset, or one wild time.
    if (m_lateRecords > info.counts.records / 100)
        info.warnings.push_back(
            fmt::format("{} more than a minute behind an earlier one; the clock stands still for those",
                        counted(m_lateRecords, "record is", "records are")));
}

} // namespace cachescope
