#include "engine/reading/trace/command_log.h"

namespace cachescope {

Existence existenceShownBy(const KeyCommand& command)
{
    if (command.stores())
        return Existence::Written;
    if (command.effect() != Effect::Look || command.condition() == Condition::Always)
        return Existence::Unknown;
    return command.condition() == Condition::IfPresent ? Existence::FoundPresent : Existence::FoundAbsent;
}

void CommandLog::append(const CommandBatch& batch)
{
    const std::size_t before = m_commands.size();
    m_commands.append(batch.inOrder);
    m_commands.pageOut(before, m_commands.size());
    m_records.append(batch.records);
    for (const KeyCommand& command : batch.inOrder) {
        if (const Existence shown = existenceShownBy(command); shown != Existence::Unknown) {
            m_existence.growTo(std::size_t{command.id} + 1);
            m_existence[command.id] = std::max(m_existence[command.id], shown);
            m_hasWrites = m_hasWrites || shown == Existence::Written;
        }
    }
    for (std::size_t i = 0; i < batch.databases.size(); ++i) {
        if (batch.databases[i] == 0)
            continue;
        m_databases.growTo(std::size_t{batch.inOrder[i].id} + 1);
        m_databases[batch.inOrder[i].id] = batch.databases[i];
    }
}

std::uint64_t CommandLog::positionOf(std::uint64_t record) const
{
    if (m_records.empty())
        return std::min<std::uint64_t>(record - 1, m_commands.size());
    return static_cast<std::uint64_t>(std::lower_bound(m_records.begin(), m_records.end(), record) - m_records.begin());
}

} // namespace cachescope
