#include "engine/reading/formats/columns/row_builder.h"

#include "engine/reading/formats/text/lines.h"
#include "engine/reading/formats/text/number_fields.h"

#include <cmath>

namespace cachescope {
namespace {

std::optional<std::uint64_t> times(std::optional<std::uint64_t> value, Bytes unit)
{
    std::uint64_t product = 0;
    return value && !__builtin_mul_overflow(*value, unit.count(), &product) ? std::optional(product) : std::nullopt;
}

/// Escapes the characters that join the parts of a key, so that "a/b" with "c" stays apart from "a" with "b/c".
void appendEscaped(std::string& text, std::string_view part)
{
    for (const char c : part) {
        if (c == '/' || c == '@' || c == '\\')
            text += '\\';
        text += c;
    }
}

std::string_view fieldAt(std::span<const std::string_view> fields, std::size_t column)
{
    return column < fields.size() ? fields[column] : "";
}

bool isNoTtl(std::string_view text)
{
    return text.empty() || text == "0" || (!isDigit(text.front()) && isOneOf(lowerCased(text), "- -1 none null never"));
}

} // namespace

RowBuilder::RowBuilder(ColumnLayout layout)
    : m_layout(std::move(layout))
    , m_ops(m_layout.ops)
    , m_keyColumns(ColumnUse{.roles = m_layout.roles}.columnsWith(Role::Key))
    , m_volumeColumns(ColumnUse{.roles = m_layout.roles}.columnsWith(Role::Volume))
{
}

[[gnu::flatten]] Fault RowBuilder::add(std::span<const std::string_view> fields, RecordBatch& batch)
{
    Row row;
    for (std::size_t column = 0; column < std::min(fields.size(), m_layout.roles.size()); ++column) {
        if (const Fault fault = readField(m_layout.roles[column], fields[column], row); fault != Fault::None)
            return fault;
    }
    if (m_layout.keyStyle == KeyStyle::RequestLine) {
        const std::string_view method = takeWord(row.key);
        row.record.ops = method == "GET" ? Ops::Read : Ops::None;
        row.effect = effectOfHttpMethod(method);
        row.key = trimmed(row.key.substr(0, row.key.rfind(" HTTP/")));
    }
    if (m_layout.mayHoldCommands && (row.effect != Effect::None || !isNoTtl(row.ttl)))
        batch.noteCommand();
    const std::size_t first = batch.size();
    const CommandDetail op = batch.wantsCommands() ? commandDetailOf(row) : CommandDetail();
    row.effect = op.effect;
    if (const Fault fault = addKeyed(fields, row, batch); fault != Fault::None)
        return fault;
    if (row.repeats != 1)
        batch.repeatLast(row.repeats);
    if (batch.wantsCommands() && row.repeats > 0)
        batch.describeFrom(first, op);
    return Fault::None;
}

CommandDetail RowBuilder::commandDetailOf(Row& row) const
{
    CommandDetail op{row.effect};
    // Many logs give a size only for writes, so an empty size is a fault only there.
    if (row.hasEmptySize || row.record.ops == Ops::None) {
        op.size = CommandDetail::Size::Unknown;
        row.flaw = row.flaw == Fault::BadSize && row.effect != Effect::Write ? Fault::None : row.flaw;
    }
    if (const auto count = isNoTtl(row.ttl) ? 0 : parseTimeNumber(row.ttl))
        op.ttl = Ttl(std::chrono::duration<double>(*count * m_layout.ttlUnit));
    else if (const auto length = parseDuration(row.ttl))
        op.ttl = Ttl(*length);
    else
        row.flaw = Fault::BadTtl;
    if (op.effect == Effect::Expire && !op.ttl)
        op.effect = Effect::Persist;
    applyMemcachedRule(row.opWord, op);
    return op;
}

Fault RowBuilder::readField(Role role, std::string_view text, Row& row) const
{
    switch (role) {
    case Role::Ignored:
    case Role::Volume:
        break;
    case Role::Number:
        return parseTimeNumber(text) ? Fault::None : Fault::NotARecord;
    case Role::CodeAddress:
        return text.ends_with(':') && parseHex(text.substr(0, text.size() - 1)) ? Fault::None : Fault::NotARecord;
    case Role::Key:
        row.key = text.empty() ? row.key : text;
        break;
    case Role::Query:
        row.query = text == "-" ? "" : text.substr(text.starts_with('?') ? 1 : 0);
        break;
    case Role::Size:
    case Role::KeySize:
        row.flaw = readSize(text, row.record) ? row.flaw : Fault::BadSize;
        row.hasEmptySize = row.hasEmptySize || text.empty();
        break;
    case Role::Time:
        row.flaw = readTime(text, row.record) ? row.flaw : Fault::BadTime;
        break;
    case Role::Op: {
        if (text.empty() && m_layout.emptyOpIsRead)
            break;
        const OpTable::Entry* entry = m_ops.entryFor(trimmed(text));
        if (!entry)
            return Fault::UnknownOp;
        row.record.ops = entry->ops;
        row.effect = entry->effect;
        row.opWord = entry->word;
        break;
    }
    case Role::Ttl:
        row.ttl = text;
        return m_layout.requiresTtl && !parseTimeNumber(text) ? Fault::NotARecord : Fault::None;
    case Role::Repeats: {
        const auto repeats = text.empty() ? 1 : parseSizeField(text);
        row.repeats = repeats.value_or(0);
        return repeats ? Fault::None : Fault::NotARecord;
    }
    }
    return Fault::None;
}

bool RowBuilder::readSize(std::string_view text, Record& record) const
{
    const auto size = times(m_layout.sizeInHex ? parseHex(text) : parseSizeField(text), m_layout.sizeUnit);
    // A sum that overflows saturates, and the batch then reports it as too large.
    if (size && __builtin_add_overflow(record.size, *size, &record.size))
        record.size = UINT64_MAX;
    return size.has_value();
}

bool RowBuilder::readTime(std::string_view text, Record& record) const
{
    if (const auto whole = parseDecimal(text); whole && !m_layout.timeIsDigitsOfDate && std::isnan(record.time))
        [[likely]] {
        record.time = static_cast<double>(*whole) * m_layout.timeUnit + m_layout.timeOrigin;
        return true;
    }
    std::optional<double> time = m_layout.timeIsDigitsOfDate ? parseDigitsOfDate(text) : parseTimeNumber(text);
    if (time && *time < 0)
        return false;
    if (!time)
        time = parseDateTime(text, m_layout.dateOrder);
    else
        time = *time * m_layout.timeUnit + m_layout.timeOrigin;
    if (time)
        record.time = *time + (std::isnan(record.time) ? 0 : record.time);
    return time.has_value();
}

std::optional<std::uint64_t> RowBuilder::addressOf(Row& row) const
{
    if (m_layout.keyStyle == KeyStyle::PrefixedHex && !hasHexPrefix(row.key))
        return std::nullopt;
    if (m_layout.keyStyle != KeyStyle::Decimal)
        return times(parseHex(row.key), m_layout.addressUnit);
    if (const auto whole = parseWholeField(row.key)) [[likely]]
        return times(whole, m_layout.addressUnit);
    const auto scientific = parseScientific(row.key);
    if (!scientific)
        return std::nullopt;
    row.flaw = scientific->hasAllDigits ? row.flaw : Fault::RoundedAddress;
    return times(scientific->value, m_layout.addressUnit);
}

Fault RowBuilder::addKeyed(std::span<const std::string_view> fields, Row& row, RecordBatch& batch)
{
    const bool isAddress = m_layout.keyStyle < KeyStyle::NumberOrText;
    std::optional<std::uint64_t> number = isAddress ? addressOf(row) : std::nullopt;
    // A row that does nothing needs no key: a malformed HTTP request, for one, has no URL.
    const bool doesNothing = row.record.ops == Ops::None && row.effect == Effect::None;
    if (doesNothing && !isAddress) {
        batch.addNonAccess();
        return Fault::None;
    }
    if (row.key.empty() || (isAddress && !number))
        return Fault::BadKey;
    if (row.flaw != Fault::None && !doesNothing)
        batch.addDamage(row.flaw);

    const bool standsAlone = m_keyColumns.size() == 1 && row.query.empty();
    if (m_layout.keyStyle == KeyStyle::NumberOrText && standsAlone)
        number = parseNumber(row.key);
    if (number) {
        row.record.key = *number;
        row.record.name = m_volumeColumns.empty() ? 0 : volumeOf(fields, batch);
        batch.add(row.record);
    } else if (!standsAlone || !m_volumeColumns.empty()) {
        addText(fields, row, batch);
    } else if (m_layout.keyStyle == KeyStyle::NumberOrText) {
        addKey(row.key, row.record, batch);
    } else {
        batch.addText(row.key, row.record);
    }
    return Fault::None;
}

void RowBuilder::addText(std::span<const std::string_view> fields, const Row& row, RecordBatch& batch)
{
    m_joined.clear();
    for (const std::size_t column : m_volumeColumns) {
        m_joined += column == m_volumeColumns.front() ? "" : "/";
        appendEscaped(m_joined, fieldAt(fields, column));
    }
    // A host and a path are joined directly, as in a URL. Any other volume and key get " @ " between them.
    if (!m_volumeColumns.empty() && (m_keyColumns.size() > 1 || !row.key.starts_with('/')))
        m_joined += " @ ";
    for (const std::size_t column : m_keyColumns) {
        const std::string_view part = m_keyColumns.size() == 1 ? row.key : fieldAt(fields, column);
        m_joined += column == m_keyColumns.front() ? "" : "/";
        if (const auto number = m_layout.keyStyle == KeyStyle::NumberOrText ? parseNumber(part) : std::nullopt)
            m_joined += std::to_string(*number);
        else if (column == m_keyColumns.back())
            m_joined += part;
        else
            appendEscaped(m_joined, part);
    }
    // Some logs repeat the query in a column of its own.
    if (!row.query.empty() && !contains(row.key, "?"))
        m_joined.append("?").append(row.query);
    batch.addText(m_joined, row.record);
}

std::uint32_t RowBuilder::volumeOf(std::span<const std::string_view> fields, RecordBatch& batch)
{
    if (m_volumeColumns.size() == 1)
        return batch.nameSpace(fieldAt(fields, m_volumeColumns.front()));
    m_joined.clear();
    for (const std::size_t column : std::span(m_volumeColumns).first(m_volumeColumns.size() - 1)) {
        appendEscaped(m_joined, fieldAt(fields, column));
        m_joined += '/';
    }
    return batch.nameSpace(m_joined.append(fieldAt(fields, m_volumeColumns.back())));
}

} // namespace cachescope
