#include "engine/reading/formats/tables/table_identity.h"

#include "engine/core/text.h"

#include <fmt/format.h>

namespace cachescope {
namespace {

using enum Meaning;

constexpr std::size_t mostDoubts = 3;
constexpr std::size_t mostColumnsWeighed = 200;
/// More hosts than this, in a log with no other column for the client, may be the clients.
constexpr std::size_t mostLikelySites = 3;

void makeVolumes(TableColumns& columns, const std::vector<std::size_t>& chosen, std::size_t most = SIZE_MAX)
{
    for (std::size_t i = 0; i < std::min(chosen.size(), most); ++i)
        columns.use().roles[chosen[i]] = Role::Volume;
}

bool hasWholeUrls(const TableColumns& columns)
{
    return columns.factsOf(columns.use().firstWith(Role::Key).value_or(0)).mostValues([](std::string_view url) {
        return contains(url.substr(0, url.find('?')), "://") && !url.starts_with('/');
    });
}

bool isClient(const TableColumns& columns, std::size_t host)
{
    return columns.free({Client}).empty()
           && (!columns.free({Login}).empty() || columns.factsOf(host).mostValues(looksLikeIpAddress));
}

void assignSite(TableColumns& columns)
{
    if (hasWholeUrls(columns))
        return;
    for (const std::size_t host : columns.free({VirtualHost, Host})) {
        const ColumnFacts facts = columns.factsOf(host);
        const bool mayBeClient = columns.meaningOf(host) == Host && columns.free({Client}).empty()
                                 && (isClient(columns, host) || facts.distinct() > mostLikelySites);
        if (!mayBeClient && !facts.values().empty())
            return makeVolumes(columns, {host});
    }
}

/// Whether a column has few distinct values that recur, unlike a measurement or a time.
bool isCategory(const ColumnFacts& facts)
{
    const auto isMeasure = [](std::string_view value) {
        return !parseNumber(value) && isValue(value) && !value.starts_with('-');
    };
    const bool isClock = facts.isMostlyNumbers() && facts.shareOfFalls() == 0 && facts.distinct() > 3;
    return facts.distinct() <= std::max<std::size_t>(2, facts.values().size() / 2) && !facts.anyValue(isMeasure)
           && !isClock;
}

/// Whether an ignored column's name, or in a web log its host-like values, suggest that it is part of an object's
/// identity.
bool isSuspect(const TableColumns& columns, std::size_t column)
{
    const Meaning meaning = columns.meaningOf(column);
    if (!columns.isOfWebRequests())
        return (meaning >= Key && meaning <= Query && meaning != Id)
               || (meaning >= Volume && meaning <= Variant && meaning != Process);
    if (columns.use().firstWith(Role::Volume) || hasWholeUrls(columns))
        return false;
    return (meaning == Host && !isClient(columns, column)) || meaning == Machine
           || (meaning == Unknown && columns.factsOf(column).mostValues(looksLikeHostName));
}

std::vector<std::string> identities(const TableColumns& columns)
{
    const SampleRows& rows = columns.shape().rows;
    std::vector<std::string> found(rows.size());
    for (const Role role : {Role::Volume, Role::Key, Role::Query}) {
        for (const std::size_t column : columns.use().columnsWith(role)) {
            for (std::size_t row = 0; row < rows.size(); ++row)
                found[row].append(rows.cell(row, column)).append("\n");
        }
    }
    return found;
}

Choice asPartOfIdentity(const TableColumns& columns, std::size_t column)
{
    const ColumnUse& use = columns.use();
    std::vector<std::size_t> volumes = use.columnsWith(Role::Volume);
    const Meaning meaning = columns.meaningOf(column);
    if ((meaning == Offset || meaning == Sector) && !use.addressUnit) {
        volumes.push_back(use.firstWith(Role::Key).value_or(0));
        return {.label = fmt::format("{} is an address within each {}", use.nameOf(column), use.nameOf(volumes.back())),
                .columns = {.key = use.choiceOf({column}), .volume = use.choiceOf(volumes)},
                .addressUnit = meaning == Sector ? oneSector : Bytes(1)};
    }
    volumes.push_back(column);
    return {.label = use.nameOf(column) + " keeps keys apart", .columns = {.volume = use.choiceOf(volumes)}};
}

} // namespace

void assignVolumes(TableColumns& columns)
{
    makeVolumes(columns, columns.free({Volume}));
    if (columns.isOfWebRequests())
        return assignSite(columns);
    const Meaning key = columns.keyMeaning();
    if (key < VirtualAddress || key > Block) {
        if (key == Path || key == File)
            makeVolumes(columns, columns.free({Device}));
        return;
    }
    const bool isRangeInObject = key == Offset || key == Sector;
    const std::vector<std::size_t> files =
        isRangeInObject ? columns.free({File, Path, Block, Page}) : columns.free({File, Path});
    makeVolumes(columns, files);
    makeVolumes(columns, columns.free({Device}));
    // Each machine has disks of its own, but a named file may be reached from any.
    if (files.empty() && key != Page && key != Block)
        makeVolumes(columns, columns.free({Machine, Host}));
    // A page of a file or a disk is the same for every process, so processes keep only memory addresses apart.
    if (key == VirtualAddress || (key == Page && !columns.use().firstWith(Role::Volume)))
        makeVolumes(columns, columns.free({Process}), 1);
}

void doubtIgnoredColumns(const TableColumns& columns, bool isWholeFile, Fit& fit)
{
    if (columns.keyMeaning() == PromptBlocks)
        return;
    const std::vector<std::string> keys = identities(columns);
    const std::vector<std::string_view> keyViews(keys.begin(), keys.end());
    std::vector<std::string> names;
    std::vector<Choice> choices;
    for (const std::size_t column : columns.use().columnsWith(Role::Ignored)) {
        if (names.size() == mostDoubts || column == mostColumnsWeighed)
            break;
        const ColumnFacts facts = columns.factsOf(column);
        const bool isNamedSuspect = facts.distinct() > 1 && isSuspect(columns, column);
        const Meaning meaning = columns.meaningOf(column);
        const bool isUnexplained = meaning == Unknown && !columns.isOfWebRequests() && isCategory(facts);
        if (!isNamedSuspect && !isUnexplained)
            continue;
        const Dependence onKey = Dependence::of(keyViews, facts.cells());
        if (onKey.changes > 0 || (isNamedSuspect && !isWholeFile && onKey.repeats < Dependence::enoughRepeats)) {
            names.push_back('"' + columns.use().nameOf(column) + '"');
            choices.push_back(asPartOfIdentity(columns, column));
        }
    }
    fit.doubt(!names.empty(), fmt::format("it ignores {}, which may keep equal keys apart", joined(names, " and ")),
              choices);
}

bool looksLikeHostName(std::string_view value)
{
    const std::string_view name = value.substr(0, value.find(':'));
    const auto isAllowed = [](char c) { return isLetter(c) || isDigit(c) || c == '.' || c == '-' || c == '_'; };
    const std::string_view top = name.substr(name.rfind('.') + 1);
    return (contains(name, ".") || name == "localhost") && std::all_of(name.begin(), name.end(), isAllowed)
           && top.size() > 1 && std::all_of(top.begin(), top.end(), isLetter);
}

bool looksLikeIpAddress(std::string_view value)
{
    const auto marks = [&](char mark) { return std::count(value.begin(), value.end(), mark); };
    return value.find_first_not_of("0123456789abcdefABCDEF.:[],") == std::string_view::npos
           && (marks(':') >= 2 || (marks('.') == 3 && isDigit(value.front())));
}

} // namespace cachescope
