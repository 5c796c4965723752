#include "engine/formats/column_layout.h"

#include "engine/formats/lines.h"

#include <algorithm>

namespace cachescope {
namespace {

std::optional<std::uint64_t> times(std::optional<std::uint64_t> value, std::uint64_t unit)
{
    std::uint64_t product = 0;
    return value && !__builtin_mul_overflow(*value, unit, &product) ? std::optional(product) : std::nullopt;
}

class RowParser
{
public:
    RowParser(ColumnLayout layout, char separator)
        : m_layout(std::move(layout))
        , m_ops(m_layout.ops)
        , m_fields(separator)
    {
    }

    Fault operator()(std::string_view line, RecordBatch& batch)
    {
        if (line == m_layout.headerLine)
            return Fault::None;
        if (!m_fields.split(line))
            return Fault::OpenQuote;
        const std::size_t roles = m_layout.roles.size();
        std::size_t count = m_fields.size();
        while (count > roles && m_fields[count - 1].empty())
            --count;
        const std::size_t surplus = count > roles && !m_layout.allowsExtraFields ? count - roles : 0;
        if (count + m_layout.optionalFields < roles || (surplus > 0 && !m_layout.keyMayHoldSeparators))
            return Fault::FieldCount;

        Row row;
        m_space.clear();
        for (std::size_t role = 0, field = 0; role < roles && field < count; ++role, ++field) {
            std::string_view text = m_fields[field];
            if (surplus > 0 && m_layout.roles[role] == Role::Key) {
                text = rejoin(field, surplus);
                field += surplus;
            }
            if (const Fault fault = readField(m_layout.roles[role], text, row); fault != Fault::None)
                return fault;
        }
        return addRow(row, batch);
    }

private:
    struct Row
    {
        Record record;
        std::string_view key;
        std::uint64_t repeats = 1;
    };

    std::string_view rejoin(std::size_t field, std::size_t surplus)
    {
        m_key = m_fields[field];
        for (std::size_t i = 1; i <= surplus; ++i)
            m_key.append(",").append(m_fields[field + i]);
        return m_key;
    }

    Fault readField(Role role, std::string_view text, Row& row)
    {
        switch (role) {
        case Role::Ignored:
            break;
        case Role::Number:
            return parseTimeNumber(text) ? Fault::None : Fault::NotARecord;
        case Role::CodeAddress:
            return text.ends_with(':') && parseHex(text.substr(0, text.size() - 1)) ? Fault::None : Fault::NotARecord;
        case Role::Key:
            row.key = text;
            break;
        case Role::Size:
        case Role::KeySize:
            return readSize(text, row.record);
        case Role::Time:
            return readTime(text, row.record);
        case Role::Op: {
            const auto ops = m_ops.find(text);
            row.record.ops = ops.value_or(Ops::None);
            return ops ? Fault::None : Fault::UnknownOp;
        }
        case Role::Space:
            m_space.append(m_space.empty() ? "" : "/").append(text);
            break;
        case Role::Repeats: {
            const auto repeats = text.empty() ? 1 : parseSizeField(text);
            row.repeats = repeats.value_or(0);
            return repeats ? Fault::None : Fault::NotARecord;
        }
        }
        return Fault::None;
    }

    Fault readSize(std::string_view text, Record& record) const
    {
        const auto size = times(m_layout.sizeInHex ? parseHex(text) : parseSizeField(text), m_layout.sizeUnit);
        return size && !__builtin_add_overflow(record.size, *size, &record.size) ? Fault::None : Fault::BadSize;
    }

    Fault readTime(std::string_view text, Record& record) const
    {
        if (const auto number = parseTimeNumber(text))
            record.time = *number * m_layout.timeUnit + m_layout.timeOrigin;
        else if (const auto date = parseDateTime(text, m_layout.dateOrder))
            record.time = *date;
        else if (m_layout.requiresTime)
            return Fault::BadTime;
        return Fault::None;
    }

    std::optional<std::uint64_t> numericKey(std::string_view text) const
    {
        if (m_layout.keyStyle == KeyStyle::PrefixedHex && !hasHexPrefix(text))
            return std::nullopt;
        return times(m_layout.keyStyle == KeyStyle::Decimal ? parseWholeField(text) : parseHex(text), m_layout.keyUnit);
    }

    Fault addRow(Row& row, RecordBatch& batch)
    {
        if (row.key.empty())
            return Fault::BadKey;
        if (m_layout.keyStyle == KeyStyle::Text) {
            batch.addText(row.key, row.record);
        } else if (m_layout.keyStyle == KeyStyle::NumberOrText) {
            addKey(row.key, row.record, batch);
        } else if (const auto key = numericKey(row.key)) {
            row.record.key = *key;
            row.record.name = m_space.empty() ? 0 : batch.nameSpace(m_space);
            batch.add(row.record);
        } else {
            return Fault::BadKey;
        }
        if (row.repeats != 1)
            batch.repeatLast(row.repeats);
        return Fault::None;
    }

    ColumnLayout m_layout;
    OpTable m_ops;
    Tokenizer m_fields;
    std::string m_space;
    std::string m_key;
};

} // namespace

OpTable::OpTable(const OpWords& words)
{
    for (const auto& [list, ops] : {std::pair{words.reads, Ops::Read},
                                    {words.writes, Ops::Write},
                                    {words.fetches, Ops::Fetch},
                                    {words.nonAccesses, Ops::None},
                                    {words.readWrites, Ops::ReadWrite}}) {
        for (std::string_view rest = list; !rest.empty();)
            m_entries.emplace_back(takeWord(rest), ops);
    }
}

std::optional<Ops> OpTable::find(std::string_view word) const
{
    const auto sameLetter = [](char given, char known) { return lowerCased(given) == known; };
    for (const auto& [known, ops] : m_entries) {
        if (std::equal(word.begin(), word.end(), known.begin(), known.end(), sameLetter))
            return ops;
    }
    return std::nullopt;
}

ChunkParser columnParser(const ColumnLayout& layout, char separator)
{
    const bool startsWithText = layout.roles.front() == Role::Key && layout.keyStyle >= KeyStyle::NumberOrText;
    return lineParser(RowParser(layout, separator), startsWithText);
}

ColumnRoles rolesOf(const ColumnLayout& layout, char separator)
{
    const auto columnOf = [&](Role role) -> std::optional<std::size_t> {
        const auto found = std::find(layout.roles.begin(), layout.roles.end(), role);
        return found == layout.roles.end() ? std::nullopt : std::optional<std::size_t>(found - layout.roles.begin());
    };
    return {separator, {}, columnOf(Role::Key), columnOf(Role::Size), columnOf(Role::Time), columnOf(Role::Op)};
}

} // namespace cachescope
