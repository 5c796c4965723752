#include "engine/reading/formats/tables/table_reading.h"

#include "engine/core/text.h"
#include "engine/reading/formats/columns/json_lines.h"
#include "engine/reading/formats/detection/last_resorts.h"
#include "engine/reading/formats/tables/table_clock.h"
#include "engine/reading/formats/tables/table_identity.h"
#include "engine/reading/formats/text/number_fields.h"

#include <fmt/format.h>

namespace cachescope {
namespace {

using enum Meaning;

class TableInterpreter
{
public:
    TableInterpreter(const Evidence& evidence, const std::optional<Dialect>& dialect)
        : m_evidence(evidence)
        , m_options(evidence.options)
        , m_dialect(dialect)
        , m_columns(evidence.table())
        , m_use(m_columns.use())
    {
        m_layout.ops = dialect.value_or(Dialect()).ops;
        m_layout.emptyOpIsRead = true;
        m_reading.fit = Fit(dialect ? Fit::Basis::Signature : Fit::Basis::Names);
    }

    std::optional<Reading> interpret()
    {
        const ColumnChoices& choices = m_options.columns;
        m_columns.assignChosen(Role::Key, choices.key);
        const bool hasChosenSize = m_columns.assignChosen(Role::Size, choices.size);
        const bool hasChosenTime = m_columns.assignChosen(Role::Time, choices.time);
        const bool hasChosenOp = m_columns.assignChosen(Role::Op, choices.op);
        const bool hasChosenVolume = m_columns.assignChosen(Role::Volume, choices.volume);
        const bool hasChosenTtl = m_columns.assignChosen(Role::Ttl, choices.ttl);
        if (!assignKey(m_columns, choices))
            return std::nullopt;
        if (!hasChosenVolume)
            assignVolumes(m_columns);
        assignSizes(hasChosenSize);
        m_columns.assignLikeliest(Role::Repeats, {Repeats}, isValue);
        interpretKey();
        interpretClock(m_columns, hasChosenTime, m_layout, m_reading);
        interpretOps(hasChosenOp);
        interpretTtl(hasChosenTtl);
        if (!m_dialect)
            raiseDoubts();
        return finish();
    }

private:
    ColumnFacts factsOf(Role role) const { return m_columns.factsOf(m_use.firstWith(role).value_or(0)); }

    void assignSizes(bool isChosen)
    {
        const auto isSize = [](std::string_view value) { return parseSizeField(value).has_value(); };
        if (!isChosen && m_columns.isOfWebRequests())
            m_columns.assignLikeliest(Role::Size, {Size}, isSize);
        else if (!isChosen)
            m_columns.assignLikeliest(Role::Size, {Size, SectorCount, RequestSize}, isSize);
        const auto size = m_use.firstWith(Role::Size);
        if (!size)
            return;
        m_columns.assignLikeliest(Role::KeySize, {KeySize}, isSize);
        m_use.sizeUnit = m_options.sizeUnit.value_or(m_columns.meaningOf(*size) == SectorCount ? oneSector : Bytes(1));
    }

    void interpretKey()
    {
        const ColumnFacts keys = factsOf(Role::Key);
        const Meaning meaning = m_columns.keyMeaning();
        m_layout.keyStyle = keys.mostValues(isRequestLine) ? KeyStyle::RequestLine : KeyStyle::NumberOrText;
        if (m_dialect && m_dialect->hasTextKeys)
            m_layout.keyStyle = KeyStyle::Text;
        if (m_layout.keyStyle != KeyStyle::NumberOrText || m_use.columnsWith(Role::Key).size() > 1)
            return;
        if (meaning == PromptBlocks)
            m_reading.notes.emplace_back("each block of a prompt is one access, so these are block hits, which can "
                                         "exceed the hits of a cache that matches whole prefixes");
        const auto& values = keys.values();
        if (values.size() > 3 && !parseHex(values.front()) && !isValue(values.front())
            && std::all_of(values.begin() + 1, values.end(), parseNumber))
            m_reading.warnings.push_back(
                fmt::format("\"{}\" in the first row counts as a key, though the others are numbers",
                            printable(values.front().substr(0, 60))));
        const bool bareHex = !keys.anyValue([](auto value) { return !parseHex(value); })
                             && keys.anyValue([](auto value) { return !parseNumber(value); });
        m_reading.hasNumericKeys =
            bareHex || keys.mostValues([](auto value) { return parseWholeField(value) || parseScientific(value); });
        m_reading.showsKeysInHex = keys.mostValues(hasHexPrefix);

        // An offset with a size is a byte range. A column that the user picked is a key until it is given a unit.
        const bool onStorage = meaning == Sector || meaning == Offset;
        const bool inMemory = meaning == VirtualAddress || meaning == PhysicalAddress;
        const bool isRange =
            m_options.addressUnit
            || (m_use.firstWith(Role::Size) && m_options.columns.key.empty() && (onStorage || inMemory));
        if (m_reading.hasNumericKeys && (isRange || m_options.blockSize))
            interpretAddresses(isRange, inMemory || (!onStorage && (bareHex || m_reading.showsKeysInHex)));
        if (m_use.addressUnit || (m_reading.hasNumericKeys && onStorage && m_use.firstWith(Role::Volume))) {
            m_layout.keyStyle = bareHex ? KeyStyle::Hex : KeyStyle::Decimal;
            m_reading.showsKeysInHex = m_reading.showsKeysInHex || bareHex;
        } else if (keys.anyValue([](auto value) {
                       return contains(value, "E+")
                              && !parseScientific(value).value_or(ScientificNumber{0, true}).hasAllDigits;
                   })) {
            m_reading.warnings.emplace_back(
                "some keys have an exponent, so a spreadsheet may have rounded different ones to one");
        }
    }

    void interpretAddresses(bool isRange, bool inMemory)
    {
        m_use.addressUnit = m_options.addressUnit.value_or(m_columns.keyMeaning() == Sector ? oneSector : Bytes(1));
        if (!isRange)
            return;
        m_reading.kind = inMemory ? TraceKind::Memory : TraceKind::Storage;
        m_reading.defaultBlockSize = inMemory ? cacheLineSize : storageBlockSize;
    }

    static bool holds(const OpWords& words, const ColumnFacts& column)
    {
        const OpTable table(words);
        return column.mostValues([&](std::string_view value) { return table.find(value).has_value(); });
    }

    void interpretOps(bool isChosen)
    {
        constexpr OpWords methods{.reads = "get head post put delete options patch connect trace propfind purge"};
        const OpTable known(m_layout.ops);
        if (!isChosen && m_layout.keyStyle != KeyStyle::RequestLine)
            m_columns.assignLikeliest(Role::Op, {Op, Method}, [&](auto word) { return known.find(word).has_value(); });
        const auto column = m_use.firstWith(Role::Op);
        if (!column)
            return;
        const ColumnFacts ops = m_columns.factsOf(*column);
        if (m_columns.meaningOf(*column) == Method && holds(methods, ops)) {
            m_layout.ops = httpWords;
            m_reading.details.emplace_back("GET requests");
        } else if (ops.values().empty() || holds(m_layout.ops, ops)) {
            return;
        } else if (isChosen && holds(zeroReadsWords, ops)) {
            m_layout.ops = zeroReadsWords;
            m_reading.details.emplace_back("0 as a read and 1 as a write");
        } else if (isChosen) {
            m_layout.ops = holds(scsiWords, ops) ? scsiWords : m_layout.ops;
        } else {
            m_use.roles[*column] = Role::Ignored;
            if (!m_dialect && m_columns.keyMeaning() != PromptBlocks)
                m_reading.notes.push_back(fmt::format(
                    "column {} holds no known operations, so every row counts as a read", m_use.nameOf(*column)));
        }
    }

    void interpretTtl(bool isChosen)
    {
        const Meaning key = m_columns.keyMeaning();
        m_layout.mayHoldCommands = !m_use.addressUnit && (key < VirtualAddress || key > Block)
                                   && m_layout.ops.reads != scsiWords.reads
                                   && m_layout.ops.reads != zeroReadsWords.reads;
        for (const std::size_t column : m_use.columnsWith(Role::Ignored)) {
            if (!isChosen && m_layout.mayHoldCommands && !m_use.firstWith(Role::Ttl)
                && isNameOfTtl(m_use.nameOf(column)))
                m_use.roles[column] = Role::Ttl;
        }
        if (const auto column = m_use.firstWith(Role::Ttl))
            m_layout.ttlUnit = timeUnitInName(m_use.nameOf(*column)).value_or(1);
    }

    void raiseDoubts()
    {
        Fit& fit = m_reading.fit;
        Choice& confirmation = m_reading.confirmation.emplace();
        const ColumnChoices& choices = m_options.columns;
        if (choices.key.empty() && choices.volume.empty()) {
            doubtIgnoredColumns(m_columns, m_evidence.sample.isWholeFile(), fit);
            confirmation.columns.volume = fit.doubts().empty() ? "" : m_use.choiceOf(m_use.columnsWith(Role::Volume));
        }
        const ColumnFacts keys = factsOf(Role::Key);
        if (choices.key.empty() && m_columns.keyMeaning() == Id && keys.countsUp()
            && keys.distinct() == keys.values().size()) {
            fit.doubt(true, "the key column seems only to number the rows", keyChoices(m_evidence.table()));
            confirmation.columns.key = m_use.choiceOf(m_use.columnsWith(Role::Key));
        }
        if (m_reading.kind != TraceKind::Storage || !m_use.firstWith(Role::Size) || m_options.sizeUnit
            || m_use.sizeUnit != Bytes(1))
            return;
        // A disk is read in whole sectors, though a file need not be.
        const ColumnFacts sizes = factsOf(Role::Size);
        const bool isDisk = m_use.addressUnit == oneSector;
        if (sizes.shareBelow(sectorSize) > 0.5
            && (isDisk
                || (keys.distinct() >= 8 && sizes.allMultiplesOf(8) && keys.allMultiplesOf(8)
                    && !m_options.addressUnit))) {
            fit.doubt(true, "the sizes are taken as bytes, but look like sectors",
                      {{.label = "Addresses and sizes in sectors", .addressUnit = oneSector, .sizeUnit = oneSector}});
            confirmation.sizeUnit = Bytes(1);
        }
    }

    Reading finish()
    {
        const TableShape& shape = m_columns.shape();
        if (shape.headerLine) {
            skipThrough(*shape.headerLine, m_reading);
            m_layout.headerLine = shape.headerLine->text;
        }
        m_use.separator = m_evidence.separator;
        m_layout.roles = m_use.roles;
        m_layout.addressUnit = m_use.addressUnit.value_or(Bytes(1));
        m_layout.sizeUnit = m_use.sizeUnit;
        // A row may end early, as long as only ignored columns and the TTL are missing.
        const auto isUsed = [](Role role) { return role != Role::Ignored && role != Role::Ttl; };
        m_layout.optionalFields = static_cast<std::size_t>(
            std::find_if(m_use.roles.rbegin(), m_use.roles.rend(), isUsed) - m_use.roles.rbegin());
        m_reading.parse =
            shape.isJson ? jsonParser(m_layout, shape.names) : columnParser(m_layout, m_evidence.separator);
        m_reading.columns = m_use;
        m_reading.hasSizes = m_use.firstWith(Role::Size).has_value();
        if (m_reading.kind == TraceKind::Keys && m_reading.hasSizes)
            m_reading.kind = TraceKind::Objects;
        return m_reading;
    }

    const Evidence& m_evidence;
    const ReadOptions& m_options;
    std::optional<Dialect> m_dialect;
    TableColumns m_columns;
    ColumnUse& m_use;
    ColumnLayout m_layout;
    Reading m_reading;
};

} // namespace

std::optional<Reading> readTable(const Evidence& evidence, const std::optional<Dialect>& dialect)
{
    return TableInterpreter(evidence, dialect).interpret();
}

} // namespace cachescope
