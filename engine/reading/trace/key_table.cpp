#include "engine/reading/trace/key_table.h"

#include "engine/core/errors.h"
#include "engine/core/hashing.h"
#include "engine/core/humanize.h"
#include "engine/core/limits.h"
#include "engine/core/text.h"
#include "engine/reading/records/record_batch.h"

#include <fmt/format.h>

#include <bit>
#include <cstring>

namespace cachescope {

KeyNames KeyNames::ofBlocks(Column<std::uint64_t> blocks, KeyStyling styling)
{
    KeyNames names;
    names.m_styling = styling;
    names.m_spaces.growTo(blocks.size());
    names.m_values = std::move(blocks);
    return names;
}

std::string_view KeyNames::textOf(KeyId id) const
{
    std::uint32_t length = 0;
    std::memcpy(&length, &m_text[m_values[id]], sizeof length);
    return {m_text.data() + m_values[id] + sizeof length, length};
}

std::string KeyNames::addressText(std::uint64_t address) const
{
    return m_styling.inHex ? fmt::format("0x{:x}", address) : std::to_string(address);
}

std::string KeyNames::operator[](KeyId id) const
{
    if (m_spaces[id] == Key::textSpace)
        return printable(textOf(id));
    const std::string number = addressText(addressOf(id));
    return m_spaces[id] == 0 ? number : fmt::format("{} @ {}", printable(m_spaceTable.nameOf(m_spaces[id])), number);
}

std::optional<KeyId> KeyNames::find(std::string_view name) const
{
    const auto number = parseNumber(name);
    for (KeyId id = 0; id < m_spaces.size(); ++id) {
        if (number && m_spaces[id] == 0 ? m_values[id] == *number / m_styling.blockSize.count() : (*this)[id] == name)
            return id;
    }
    return std::nullopt;
}

std::size_t KeyTable::homeOf(std::uint64_t value, std::uint32_t space) const
{
    // One multiplication alone clusters badly on some strides, and traces are full of strides.
    const std::uint64_t mixed = (value + (std::uint64_t{space} << 40U)) * goldenRatioBits;
    return (mixed ^ mixed >> 32U) * goldenRatioBits >> m_shift;
}

void KeyTable::intern(std::span<const Key> keys, const RecordBatch& records, KeyId* ids)
{
    if (keys.empty())
        return;
    reserve(m_size + keys.size());
    m_homes.resize(std::max(m_homes.size(), keys.size() + 2 * prefetchDistance));
    std::uint32_t* homes = m_homes.data();
    for (std::size_t i = 0; i < keys.size(); ++i)
        homes[i] = static_cast<std::uint32_t>(homeOf(keys[i].value, keys[i].space));

    Slot* slots = m_slots.data();
    const std::size_t mask = m_slots.size() - 1;
    auto size = static_cast<std::uint32_t>(m_size);
    for (std::size_t i = 0; i < keys.size(); ++i) {
        __builtin_prefetch(slots + homes[i + 2 * prefetchDistance]);
        // A probe may go on into the next cache line.
        __builtin_prefetch(slots + ((homes[i + 2 * prefetchDistance] + 1) & mask));
        const Key key = keys[i];
        const bool isText = key.space == Key::textSpace;
        for (std::size_t at = homes[i];; at = (at + 1) & mask) {
            Slot& slot = slots[at];
            if (slot.idPlusOne == 0) {
                if (isText)
                    rememberText(size, records.name(key.name));
                slot = {key.value, key.space, ++size};
            } else if (slot.value != key.value || slot.space != key.space
                       || (isText && m_names.textOf(slot.idPlusOne - 1) != records.name(key.name))) {
                continue;
            }
            ids[i] = slot.idPlusOne - 1;
            break;
        }
    }
    m_size = size;
    if (m_size > limits::distinctKeys)
        throw ResourceError(fmt::format("more than the limit of {} distinct keys; sample, or use larger blocks",
                                        groupedDigits(limits::distinctKeys)),
                            {Setting::Sample, Setting::BlockSize});
}

void KeyTable::reserve(std::size_t keys)
{
    // A small table can afford to be sparse, which makes its probes predictable.
    constexpr std::size_t smallTable = 1U << 18U;
    const std::size_t wanted = std::bit_ceil(std::max(keys * 8 / 5 + 2, std::min(keys * 4, smallTable)));
    if (wanted <= m_slots.size())
        return;
    const Column<Slot> old = std::exchange(m_slots, Column<Slot>(wanted));
    m_shift = 64 - static_cast<unsigned>(std::countr_zero(wanted));
    for (const Slot& slot : old) {
        if (slot.idPlusOne == 0)
            continue;
        std::size_t at = homeOf(slot.value, slot.space);
        while (m_slots[at].idPlusOne != 0)
            at = (at + 1) & (wanted - 1);
        m_slots[at] = slot;
    }
}

void KeyTable::rememberText(KeyId id, std::string_view text)
{
    m_names.m_values.growTo(std::size_t{id} + 1);
    m_names.m_values[id] = m_names.m_text.size();
    const auto length = static_cast<std::uint32_t>(text.size());
    m_names.m_text.append({reinterpret_cast<const char*>(&length), sizeof length});
    m_names.m_text.append(text);
}

KeyNames KeyTable::takeNames(KeyStyling styling)
{
    m_names.m_styling = styling;
    m_names.m_spaceTable.seal();
    m_names.m_values.growTo(m_size);
    m_names.m_spaces.growTo(m_size);
    for (const Slot& slot : std::exchange(m_slots, {})) {
        if (slot.idPlusOne == 0)
            continue;
        if (slot.space != 0)
            m_names.m_spaces[slot.idPlusOne - 1] = slot.space;
        if (slot.space != Key::textSpace)
            m_names.m_values[slot.idPlusOne - 1] = slot.value;
    }
    return std::move(m_names);
}

} // namespace cachescope
