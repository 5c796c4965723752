#include "engine/reading/trace/streamed_accesses.h"

#include "engine/core/errors.h"
#include "engine/core/resources.h"

namespace cachescope {

void BlockIds::assign(std::span<const std::uint64_t> blocks, KeyId* ids)
{
    std::transform(blocks.begin(), blocks.end(), ids, [this](std::uint64_t block) { return m_numbers.idOf(block); });
    m_idsPlusOne.growTo(m_numbers.size());
    KeyId* const idsPlusOne = m_idsPlusOne.data();
    for (std::size_t i = 0; i < blocks.size(); ++i) {
        KeyId& known = idsPlusOne[ids[i]];
        if (known == 0) [[unlikely]] {
            m_blocks.append(blocks.subspan(i, 1));
            known = static_cast<KeyId>(m_blocks.size());
        }
        ids[i] = known - 1;
    }
}

void BlockIds::lookUp(std::span<const std::uint64_t> blocks, KeyId* ids) const
{
    const LineNumbers::Finder numbers = m_numbers.finder();
    for (const std::uint64_t block : blocks) {
        const KeyId known = m_idsPlusOne[numbers.idOf(block)];
        if (known == 0) [[unlikely]]
            throw InputError("the trace has changed since it was first read");
        *ids++ = known - 1;
    }
}

void StreamedAccesses::note(std::span<const std::uint64_t> blocks, std::span<const std::uint64_t> records, KeyId* ids)
{
    m_ids.assign(blocks, ids);
    if (records.front() != std::exchange(m_lastRecord, records.back()))
        m_marks.append(std::array{Mark{m_length, records.front()}});
    m_length += blocks.size();
}

std::uint64_t StreamedAccesses::positionOf(std::uint64_t record) const
{
    if (record > m_records)
        return m_length;
    const Mark* next =
        std::partition_point(m_marks.begin() + 1, m_marks.end(), [&](Mark mark) { return mark.record <= record; });
    const Mark from = next[-1];
    const Mark to = next == m_marks.end() ? Mark{m_length, m_records + 1} : *next;
    // Mostly, every record between two marks is one access.
    if (record <= from.record || to.position - from.position == to.record - from.record)
        return from.position + std::max(record, from.record) - from.record;
    std::uint64_t position = from.position;
    for (Player player = playerAt(from.position); position == player.position && position < to.position;) {
        const std::span records(player.records.data(), player.advance(to.position));
        position += static_cast<std::uint64_t>(std::ranges::lower_bound(records, record) - records.begin());
    }
    return position;
}

void StreamedAccesses::replay(AccessRange range, const std::stop_token& stop, const Visit& visit) const
{
    if (range.begin >= range.end)
        return;
    Player player = playerAt(range.begin);
    while (player.position < range.end) {
        throwIfStopped(stop);
        const std::size_t count = player.advance(range.end);
        m_ids.lookUp({player.blocks.data(), count}, player.ids.data());
        visit({player.position - count, player.position}, {player.ids.data(), count}, {player.records.data(), count});
    }
    if (player.position == m_length)
        return;
    const std::lock_guard lock(m_mutex);
    m_pausedPlayers.push_front(std::move(player));
    if (m_pausedPlayers.size() > resources::threads())
        m_pausedPlayers.pop_back();
}

StreamedAccesses::Player StreamedAccesses::playerAt(std::uint64_t position) const
{
    std::unique_lock lock(m_mutex);
    if (const auto paused = std::ranges::find(m_pausedPlayers, position, &Player::position);
        paused != m_pausedPlayers.end()) {
        Player player = std::move(*paused);
        m_pausedPlayers.erase(paused);
        return player;
    }
    lock.unlock();
    const Mark from = std::partition_point(m_marks.begin() + 1, m_marks.end(),
                                           [&](Mark mark) { return mark.position <= position; })[-1];
    Player player{m_stream->play({from.record, m_records}), from.position};
    while (player.position < position)
        player.advance(position);
    return player;
}

std::size_t StreamedAccesses::Player::advance(std::uint64_t end)
{
    const std::size_t wanted = std::min<std::uint64_t>(batchLength, end - position);
    if (cursor->read({blocks.data(), wanted}, {records.data(), wanted}).count != wanted)
        throw InputError("the trace has changed since it was first read");
    position += wanted;
    return wanted;
}

} // namespace cachescope
