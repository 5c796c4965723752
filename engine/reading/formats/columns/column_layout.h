#pragma once

#include "engine/reading/formats/text/op_words.h"
#include "engine/reading/formats/text/timestamps.h"
#include "engine/reading/records/reading.h"

namespace cachescope {

enum class KeyStyle : std::uint8_t {
    Decimal,
    Hex,
    PrefixedHex,
    NumberOrText,
    Text,
    /// An HTTP request line such as "GET /a?b=1 HTTP/1.1", which gives the operation as well as the key.
    RequestLine,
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
    /// A "#" or "//" after a blank starts a comment.
    bool hasInlineComments = false;
    bool emptyOpIsRead = false;
    /// Whether the rows may be read as commands: their writes and deletes are of keys, not of a disk or of memory.
    bool mayHoldCommands = false;
    /// A row whose TTL is no number is of another format.
    bool requiresTtl = false;
    bool sizeInHex = false;
    Bytes addressUnit{1};
    Bytes sizeUnit{1};
    /// In seconds.
    double timeUnit = 1;
    double ttlUnit = 1;
    double timeOrigin = 0;
    /// "20200301100000" is a date, not a count.
    bool timeIsDigitsOfDate = false;
    DateOrder dateOrder = DateOrder::DayFirst;
    /// The header's text. A row that repeats it, as in files joined with cat, is skipped.
    std::string headerLine = {};
};

ChunkParser columnParser(const ColumnLayout& layout, char separator);

std::string_view withoutInlineComment(std::string_view line);

} // namespace cachescope
