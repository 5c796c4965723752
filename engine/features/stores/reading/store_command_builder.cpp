#include "engine/features/stores/reading/store_command_builder.h"

#include "engine/core/humanize.h"
#include "engine/features/stores/store_rules.h"

#include <fmt/format.h>

namespace cachescope {

StoreCommandBuilder::StoreCommandBuilder(const TraceInfo& info)
    : m_isSized(info.isSized)
    , m_isSample(info.sampling().isActive())
    , m_overhead(info.options.keyOverhead)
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
    m_partialWrites += op.size == CommandDetail::Size::Part ? 1 : 0;
}

void StoreCommandBuilder::add(const Record& record, const CommandDetail& op, std::uint64_t number)
{
    m_pending.commands.emplace_back(m_counts.duration, overlap(record.ops, Ops::Read | Ops::Fetch), op);
    m_pending.databases.push_back(op.database);
    if (m_isSample)
        m_pending.records.push_back(number);
    const bool givesSize = m_isSized && op.size != CommandDetail::Size::Unknown;
    m_pendingSizes.push_back(givesSize ? std::optional(record.size + m_overhead.count()) : std::nullopt);
}

CommandBatch StoreCommandBuilder::seal(std::span<const KeyId> ids, std::size_t keyCount, ObjectSizes& sizes,
                                       BuiltCommands& out)
{
    m_knowledge.growTo(keyCount);
    m_sizedIds.clear();
    m_givenSizes.clear();
    for (std::size_t i = 0; i < ids.size(); ++i) {
        KeyCommand& command = m_pending.commands[i];
        command.id = ids[i];
        if (!command.isRead() && command.effect() != Effect::Write && command.effect() != Effect::Update)
            continue;
        const std::optional<std::uint64_t> size = m_pendingSizes[i];
        Knowledge& knowledge = m_knowledge[ids[i]];
        m_usedKeys += knowledge == Knowledge::Unused ? 1 : 0;
        knowledge = std::max(knowledge, size ? Knowledge::Sized : Knowledge::Used);
        if (size) {
            m_sizedIds.push_back(ids[i]);
            m_givenSizes.push_back(*size);
        }
    }
    if (m_isSized)
        sizes.add(m_sizedIds, m_givenSizes, keyCount);

    std::swap(out, m_pending);
    m_pending.commands.clear();
    m_pending.records.clear();
    m_pending.databases.clear();
    m_pendingSizes.clear();
    return {out.commands, out.records, out.databases};
}

void StoreCommandBuilder::conclude(ObjectSizes& sizes, TraceInfo& info)
{
    if (m_isSized)
        concludeSizes(sizes, info);
    concludeClock(info);
}

void StoreCommandBuilder::concludeSizes(ObjectSizes& sizes, TraceInfo& info)
{
    const auto sized = static_cast<std::uint64_t>(std::count(m_knowledge.begin(), m_knowledge.end(), Knowledge::Sized));
    if (sized == 0) {
        sizes = {};
        info.isSized = false;
        info.notes.emplace_back("no value is written, so the keys have no sizes");
        return;
    }
    const std::uint64_t mean = sizes.total().count() / sized;
    for (KeyId id = 0; id < m_knowledge.size(); ++id) {
        if (m_knowledge[id] == Knowledge::Used)
            sizes.add({&id, 1}, {&mean, 1}, m_knowledge.size());
    }
    if (sized < m_usedKeys)
        info.notes.push_back(fmt::format("no record gives the size of {} of {}; as a guess, each has the mean, {}",
                                         groupedDigits(info.sampling().grow(m_usedKeys - sized)),
                                         counted(info.sampling().grow(m_usedKeys), "key"), shortBytes(Bytes(mean))));
    if (m_partialWrites > 0)
        info.notes.push_back(fmt::format("{} only a part of a value, such as a hash's field; such a key has the size "
                                         "of its largest write, which may be too small",
                                         counted(m_partialWrites, "write gives", "writes give")));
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
