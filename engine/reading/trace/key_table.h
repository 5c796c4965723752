#pragma once

#include "engine/core/units.h"
#include "engine/reading/trace/space_table.h"

#include <string>
#include <vector>

namespace cachescope {

class RecordBatch;

/// A key before it gets an id. `space` numbers the device, volume, file or process that it belongs to.
struct Key
{
    static constexpr std::uint32_t textSpace = UINT32_MAX;

    /// For a text key, its hash.
    std::uint64_t value = 0;
    std::uint32_t space = 0;
    /// For a text key, its index among the names of its RecordBatch.
    std::uint32_t name = 0;
};

/// How a key is shown: blocks by the address of their first byte.
struct KeyStyling
{
    Bytes blockSize{1};
    bool inHex = false;
};

/// Maps each id back to its key in the trace.
class KeyNames
{
public:
    /// `blocks` has each id's block, by its number.
    static KeyNames ofBlocks(Column<std::uint64_t> blocks, KeyStyling styling);

    std::string operator[](KeyId id) const;
    std::optional<KeyId> find(std::string_view name) const;

    /// Key::textSpace for a key that is text. Space 0 has no name.
    std::uint32_t spaceOf(KeyId id) const { return m_spaces[id]; }
    std::string_view nameOfSpace(std::uint32_t space) const { return m_spaceTable.nameOf(space); }
    std::string_view textOf(KeyId id) const;
    /// For a key that is not text: its number, or the address of its block's first byte.
    std::uint64_t addressOf(KeyId id) const { return m_values[id] * m_styling.blockSize.count(); }
    std::string addressText(std::uint64_t address) const;
    bool areInHex() const { return m_styling.inHex; }

private:
    friend class KeyTable;

    KeyStyling m_styling;
    SpaceTable m_spaceTable;
    /// For a text key, where it starts in m_text: a 32-bit length and then its bytes.
    Column<std::uint64_t> m_values;
    Column<std::uint32_t> m_spaces;
    Column<char> m_text;
};

/// Gives each distinct key a dense id. It works on batches, so that each slot is fetched well before it is needed.
class KeyTable
{
public:
    SpaceTable& spaces() { return m_names.m_spaceTable; }

    void intern(std::span<const Key> keys, const RecordBatch& records, KeyId* ids);
    std::size_t size() const { return m_size; }

    /// The table must not be used afterwards.
    KeyNames takeNames(KeyStyling styling);

private:
    struct Slot
    {
        std::uint64_t value;
        std::uint32_t space;
        /// 0 marks a free slot.
        std::uint32_t idPlusOne;
    };

    std::size_t homeOf(std::uint64_t value, std::uint32_t space) const;
    void reserve(std::size_t keys);
    void rememberText(KeyId id, std::string_view text);

    Column<Slot> m_slots;
    unsigned m_shift = 64;
    std::size_t m_size = 0;
    std::vector<std::uint32_t> m_homes;
    KeyNames m_names;
};

} // namespace cachescope
