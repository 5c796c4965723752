// Tables whose columns are found by their header or named by the user.

#include "engine/core/text.h"
#include "engine/formats/column_names.h"
#include "engine/formats/number_fields.h"
#include "engine/formats/op_words.h"
#include "engine/formats/table_shape.h"

#include <fmt/core.h>

#include <algorithm>

namespace cachescope {
namespace {

template <typename Test>
bool mostOf(const std::vector<std::string_view>& values, Test test)
{
    return static_cast<std::size_t>(std::count_if(values.begin(), values.end(), test)) * 2 > values.size();
}

class TableInterpreter
{
public:
    TableInterpreter(const Evidence& evidence, TableShape shape)
        : m_evidence(evidence)
        , m_shape(std::move(shape))
    {
        m_layout.roles.resize(m_shape.width, Role::Ignored);
        m_layout.keyStyle = KeyStyle::NumberOrText;
        m_layout.ops = commonOpWords;
        m_layout.emptyOpIsRead = true;
    }

    ColumnLayout& layout() { return m_layout; }

    Reading interpret()
    {
        assignRoles();
        interpretKey();
        interpretTime();
        interpretOps();

        if (m_shape.headerLine) {
            skipThrough(*m_shape.headerLine, m_reading);
            m_layout.headerLine = m_shape.headerLine->text;
        }
        // A row may end early if it has lost nothing that is used.
        const auto isUsed = [](Role role) { return role != Role::Ignored; };
        m_layout.optionalFields = static_cast<std::size_t>(
            std::find_if(m_layout.roles.rbegin(), m_layout.roles.rend(), isUsed) - m_layout.roles.rbegin());
        m_reading.parse = columnParser(m_layout, m_evidence.separator);
        m_reading.columns = {m_evidence.separator, m_shape.names, m_layout.roles};
        m_reading.hasSizes = columnOf(Role::Size).has_value();
        if (m_reading.kind == TraceKind::Keys && m_reading.hasSizes)
            m_reading.kind = TraceKind::Objects;
        return m_reading;
    }

private:
    std::optional<std::size_t> columnOf(Role role) const
    {
        const auto found = std::find(m_layout.roles.begin(), m_layout.roles.end(), role);
        return found == m_layout.roles.end() ? std::nullopt
                                             : std::optional<std::size_t>(found - m_layout.roles.begin());
    }

    std::string nameOf(std::size_t column) const
    {
        return column < m_shape.names.size() ? printable(m_shape.names[column]) : std::to_string(column + 1);
    }

    void choose(Role role, const std::string& choice, std::string_view option)
    {
        if (choice.empty())
            return;
        std::replace(m_layout.roles.begin(), m_layout.roles.end(), role, Role::Ignored);
        if (choice == "none")
            return;
        Role& chosen = m_layout.roles[m_shape.chosenColumn(choice, option)];
        if (chosen == Role::Key)
            throw UsageError(fmt::format("{} {}: that column is the key", option, printable(choice)));
        chosen = role;
    }

    void assignRoles()
    {
        for (std::size_t column = 0; column < m_shape.names.size(); ++column) {
            const Role role = roleByName(m_shape.names[column]);
            if (role == Role::Volume || !columnOf(role))
                m_layout.roles[column] = role;
        }
        const ColumnChoices& choices = m_evidence.options.columns;
        if (const auto key = keyColumnByName(m_shape.nameViews()); key && choices.key.empty())
            m_layout.roles[*key] = Role::Key;
        choose(Role::Key, choices.key, "--key-column");
        choose(Role::Size, choices.size, "--size-column");
        choose(Role::Time, choices.time, "--time-column");
        choose(Role::Op, choices.op, "--op-column");
        if (!columnOf(Role::Size))
            std::replace(m_layout.roles.begin(), m_layout.roles.end(), Role::KeySize, Role::Ignored);
    }

    void interpretKey()
    {
        const auto key = columnOf(Role::Key);
        if (!key)
            throw AmbiguousInput(fmt::format("is a table, but it does not say which column is the key; choose one with "
                                             "--key-column ({})",
                                             m_shape.names.empty() ? fmt::format("1 to {}", m_shape.width)
                                                                   : printable(joined(m_shape.names, ", "))));
        const auto values = m_shape.values(*key);
        const std::string name = simplifiedName(nameOf(*key));
        const bool numbers = mostOf(values, [](std::string_view value) { return parseWholeField(value).has_value(); });
        const bool bareHex =
            std::all_of(values.begin(), values.end(), [](auto value) { return parseHex(value); })
            && std::any_of(values.begin(), values.end(), [](auto value) { return !parseNumber(value); });
        m_reading.hasNumericKeys = numbers || bareHex;
        m_reading.showsKeysInHex = mostOf(values, hasHexPrefix);

        // An offset with a size is a byte range. A column that the user picked is a key until --block-size is given.
        const bool inSectors = isOneOf(name, "lba lbn sector");
        const bool onStorage = inSectors || isOneOf(name, "offset iooffset");
        const bool isRange = m_reading.hasNumericKeys && columnOf(Role::Size) && m_evidence.options.columns.key.empty()
                             && (onStorage || isOneOf(name, "address addr vaddr memoryaddress"));
        if (isRange) {
            m_reading.kind = onStorage ? TraceKind::Storage : TraceKind::Memory;
            m_reading.defaultBlockSize = onStorage ? storageBlockSize : cacheLineSize;
        }
        const bool asAddress = isRange || m_evidence.options.blockSize;
        if (m_reading.hasNumericKeys && (asAddress || (onStorage && columnOf(Role::Volume)))) {
            m_layout.keyStyle = bareHex ? KeyStyle::Hex : KeyStyle::Decimal;
            m_layout.addressUnit = Bytes(inSectors && asAddress ? sectorSize : 1);
            m_reading.showsKeysInHex = m_reading.showsKeysInHex || bareHex;
        } else {
            std::replace(m_layout.roles.begin(), m_layout.roles.end(), Role::Volume, Role::Ignored);
        }
    }

    void interpretTime()
    {
        const auto column = columnOf(Role::Time);
        const auto values = column ? m_shape.values(*column) : std::vector<std::string_view>();
        if (!column || values.empty())
            return;
        const auto isNumber = [](std::string_view value) { return parseTimeNumber(value) >= 0.0; };
        if (mostOf(values, isNumber))
            return interpretNumericTime(
                parseTimeNumber(*std::find_if(values.begin(), values.end(), isNumber)).value_or(0),
                lowerCased(nameOf(*column)));

        std::size_t dayFirst = 0;
        std::size_t monthFirst = 0;
        bool orderMatters = false;
        for (const std::string_view value : values) {
            const auto byDay = parseDateTime(value, DateOrder::DayFirst);
            const auto byMonth = parseDateTime(value, DateOrder::MonthFirst);
            dayFirst += byDay ? 1 : 0;
            monthFirst += byMonth ? 1 : 0;
            orderMatters = orderMatters || byDay != byMonth;
        }
        if (dayFirst == monthFirst && (orderMatters || dayFirst == 0)) {
            m_layout.roles[*column] = Role::Ignored;
            m_reading.notes.push_back(
                fmt::format("clock time is not shown, since \"{}\" in column {} {}; ISO dates (2024-02-01) are safe",
                            printable(values.front()), nameOf(*column),
                            orderMatters ? "could have the day or the month first" : "is no known spelling of a time"));
            return;
        }
        m_layout.dateOrder = monthFirst > dayFirst ? DateOrder::MonthFirst : DateOrder::DayFirst;
        m_reading.clock = contains(values.front().substr(0, 3), ":") ? ClockKind::Elapsed : ClockKind::Calendar;
    }

    void interpretNumericTime(double first, std::string_view name)
    {
        // Any date from 2001 to 2065 shows its unit by its size.
        for (const double unit : {1.0, 1e-3, 1e-6, 1e-9}) {
            if (first * unit >= 1e9 && first * unit < 3e9) {
                m_layout.timeUnit = unit;
                m_reading.clock = ClockKind::Calendar;
                return;
            }
        }
        m_reading.clock = name == "op_time" ? ClockKind::Elapsed : ClockKind::Unitless;
        for (const auto& [suffix, unit] :
             {std::pair{"s", 1.0}, {"sec", 1.0}, {"ms", 1e-3}, {"us", 1e-6}, {"ns", 1e-9}}) {
            if (name.ends_with(fmt::format("({})", suffix)) || name.ends_with(fmt::format("_{}", suffix))) {
                m_layout.timeUnit = unit;
                m_reading.clock = ClockKind::Elapsed;
            }
        }
    }

    void interpretOps()
    {
        const auto column = columnOf(Role::Op);
        if (!column)
            return;
        const auto values = m_shape.values(*column);
        const auto knows = [&](const OpWords& words) {
            const OpTable table(words);
            return mostOf(values, [&](std::string_view value) { return table.find(value).has_value(); });
        };
        if (isOneOf(simplifiedName(nameOf(*column)), "method csmethod"))
            m_layout.ops = {.reads = "get", .nonAccesses = "head post put delete options patch connect trace"};
        if (values.empty() || knows(m_layout.ops))
            return;
        constexpr OpWords zeroOrOne{.reads = "0", .writes = "1"};
        if (!m_evidence.options.columns.op.empty()) {
            m_layout.ops = knows(zeroOrOne) ? zeroOrOne : (knows(scsiWords) ? scsiWords : m_layout.ops);
            return;
        }
        m_layout.roles[*column] = Role::Ignored;
        m_reading.notes.push_back(
            fmt::format("column {} holds no known operations, so every row counts as a read", nameOf(*column)));
    }

    const Evidence& m_evidence;
    TableShape m_shape;
    ColumnLayout m_layout;
    Reading m_reading;
};

bool hasColumns(const TableShape& shape, std::initializer_list<std::string_view> names)
{
    return std::all_of(names.begin(), names.end(), [&](std::string_view name) { return shape.columnNamed(name); });
}

} // namespace

std::optional<Reading> probes::vscsiCsv(const Evidence& evidence)
{
    const TableShape shape = shapeOf(evidence);
    if (!hasColumns(shape, {"version", "time", "op", "size", "lbn"}))
        return std::nullopt;
    TableInterpreter interpreter(evidence, shape);
    interpreter.layout().ops = scsiWords;
    return interpreter.interpret();
}

std::optional<Reading> probes::meta(const Evidence& evidence)
{
    const TableShape shape = shapeOf(evidence);
    if (!hasColumns(shape, {"key", "op", "size"}) || (!evidence.forced && !hasColumns(shape, {"op_count"})))
        return std::nullopt;
    TableInterpreter interpreter(evidence, shape);
    // Some files have bare hex keys, of which a few would pass for decimal.
    interpreter.layout().keyStyle = KeyStyle::Text;
    Reading reading = interpreter.interpret();
    reading.hasNumericKeys = false;
    return reading;
}

std::optional<Reading> probes::table(const Evidence& evidence)
{
    const TableShape shape = shapeOf(evidence);
    const bool namesAKey = keyColumnByName(shape.nameViews()).has_value();
    const bool isClearlyATable = shape.headerLine && !isBlank(evidence.separator);
    if (!evidence.forced && (shape.width < 2 || (!namesAKey && !isClearlyATable)))
        return std::nullopt;
    Reading reading = TableInterpreter(evidence, shape).interpret();
    // Prose has the odd "key" or "page" in it too.
    return isClearlyATable ? std::optional(reading) : evidence.ifItReads(reading);
}

} // namespace cachescope
