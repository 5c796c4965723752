#pragma once

#include "engine/formats/timestamps.h"
#include "engine/formats/tokenizer.h"

#include <array>

namespace cachescope {

enum class Role : std::uint8_t {
    Ignored,
    /// Ignored too, but must be a number: that tells formats apart.
    Number,
    CodeAddress,
    Key,
    Size,
    /// Added to the size.
    KeySize,
    Time,
    Op,
    /// A device, volume or host: part of a block's identity.
    Space,
    Repeats,
};

enum class KeyStyle : std::uint8_t { Decimal, Hex, PrefixedHex, NumberOrText, Text };

/// Space-separated, lower-case words.
struct OpWords
{
    std::string_view reads = {};
    std::string_view writes = {};
    std::string_view fetches = {};
    std::string_view nonAccesses = {};
    std::string_view readWrites = {};
};

/// Looks operation words up without regard to case.
class OpTable
{
public:
    explicit OpTable(const OpWords& words);
    std::optional<Ops> find(std::string_view word) const;

private:
    std::vector<std::pair<std::string, Ops>> m_entries;
};

/// Describes a format of one record a line as data.
struct ColumnLayout
{
    std::vector<Role> roles = {};
    OpWords ops = {};
    KeyStyle keyStyle = KeyStyle::Decimal;
    /// How many of the last roles may be missing from a line.
    std::size_t optionalFields = 0;
    bool allowsExtraFields = false;
    /// Surplus fields are pieces of an unquoted key.
    bool keyMayHoldSeparators = false;
    bool sizeInHex = false;
    /// In bytes.
    std::uint64_t keyUnit = 1;
    std::uint64_t sizeUnit = 1;
    /// In seconds.
    double timeUnit = 1;
    double timeOrigin = 0;
    DateOrder dateOrder = DateOrder::DayFirst;
    /// Whether a row with an unreadable time is damaged, or merely has no time.
    bool requiresTime = true;
    /// A row that repeats this, as in files joined with cat, is passed over.
    std::string headerLine = {};
};

ChunkParser columnParser(const ColumnLayout& layout, char separator);
ColumnRoles rolesOf(const ColumnLayout& layout, char separator);

} // namespace cachescope
