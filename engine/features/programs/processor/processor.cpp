#include "engine/features/programs/processor/processor.h"

#include "engine/core/errors.h"
#include "engine/core/humanize.h"
#include "engine/core/text.h"

#include <fmt/format.h>

#include <bit>

namespace cachescope {
namespace {

constexpr PerLevel<std::string_view> levelNames{{"I1", "D1", "L1", "L2", "LL", "DTLB"}};
constexpr std::uint64_t mostLines = 1U << 26U;
constexpr std::uint64_t longestLine = 1U << 30U;

/// Unlike shortBytes(), it never rounds.
std::string exactBytes(Bytes bytes, std::string_view gap)
{
    std::uint64_t count = bytes.count();
    std::size_t unit = 0;
    for (; unit < 3 && count % 1024 == 0; ++unit)
        count /= 1024;
    return fmt::format("{}{}{}", count, gap, std::to_array({"B", "KiB", "MiB", "GiB"})[unit]);
}

std::optional<Level> firstPresent(const Processor& processor, Level own)
{
    for (const Level level : {own, Level::L1, Level::L2, Level::LL}) {
        if (processor.levels[level])
            return level;
    }
    return std::nullopt;
}

} // namespace

std::string nameOf(Level level)
{
    return std::string(levelNames[level]);
}

std::string titleOf(Level level)
{
    return PerLevel<const char*>{{"L1 instructions", "L1 data", "L1", "L2", "Last level", "Data TLB"}}[level];
}

Level levelNamed(std::string_view name)
{
    for (const Level level : allLevels) {
        if (isSameName(levelNames[level], isSameName(name, "tlb") ? levelNames[Level::Tlb] : name))
            return level;
    }
    throw UsageError(fmt::format("'{}' is none of I1, D1, L1, L2, LL, DTLB", printable(name)));
}

Geometry Geometry::of(Bytes size, std::uint64_t ways, Bytes line)
{
    if (!std::has_single_bit(line.count()) || line.count() > longestLine)
        throw UsageError("a line or page must be a power of two of bytes, up to " + shortBytes(Bytes(longestLine)));
    if (ways == 0 || ways > mostWays)
        throw UsageError("the ways must be from 1 to " + groupedDigits(mostWays));
    const std::uint64_t setSize = ways * line.count();
    if (size.count() == 0 || size.count() % setSize != 0)
        throw UsageError(fmt::format("{} in {} of {} gives no whole number of sets", exactBytes(size, " "),
                                     counted(ways, "way"), exactBytes(line, " ")));
    if (size.count() / line.count() > mostLines)
        throw UsageError("a level can have at most " + counted(mostLines, "line"));
    return {size.count() / setSize, static_cast<std::uint32_t>(ways), line};
}

Geometry Geometry::parse(std::string_view text, Level level)
{
    std::vector<std::string> parts = splitAt(text, ',');
    const bool hasThreeParts = parts.size() == 3;
    parts.resize(3);
    const auto entries = parseCount(parts[0]);
    const auto size = parseBytes(parts[0]);
    const auto ways = parseCount(parts[1]);
    const auto line = parseBytes(parts[2]);
    if (hasThreeParts && ways && line && level != Level::Tlb && size)
        return of(*size, *ways, *line);
    if (hasThreeParts && ways && line && level == Level::Tlb && entries) {
        if (*ways != 0 && *entries % *ways != 0)
            throw UsageError(
                fmt::format("{} entries in {} give no whole number of sets", *entries, counted(*ways, "way")));
        return of(Bytes(std::min(*entries, 2 * mostLines / std::max<std::uint64_t>(*ways, 1) * *ways)
                        * std::min(line->count(), longestLine)),
                  *ways, *line);
    }
    throw UsageError(level == Level::Tlb ? "give the entries, the ways and the page size, such as 64,4,4KiB"
                                         : "give the size, the ways and the line size, such as 48KiB,12,64");
}

std::string Geometry::spelling(Level level) const
{
    return level == Level::Tlb ? fmt::format("{},{},{}", lines(), ways, exactBytes(line, ""))
                               : fmt::format("{},{},{}", exactBytes(size(), ""), ways, line.count());
}

std::string Geometry::describe(Level level) const
{
    if (level == Level::Tlb)
        return fmt::format("{} × {}, {}", lines(), shortBytes(line), counted(ways, "way"));
    return fmt::format("{}, {}{}", shortBytes(size()), counted(ways, "way"),
                       line == Bytes(64) ? "" : fmt::format(", {} lines", shortBytes(line)));
}

std::vector<Level> Processor::presentLevels() const
{
    std::vector<Level> present;
    std::copy_if(allLevels.begin(), allLevels.end(), std::back_inserter(present),
                 [this](Level level) { return levels[level].has_value(); });
    return present;
}

std::optional<Level> Processor::firstDataLevel() const
{
    return firstPresent(*this, Level::D1);
}

std::optional<Level> Processor::firstFetchLevel() const
{
    return rules == Rules::Cachelab ? std::nullopt : firstPresent(*this, Level::I1);
}

Bytes Processor::smallestLine() const
{
    Bytes smallest(longestLine);
    for (const std::optional<Geometry>& geometry : levels)
        smallest = geometry ? std::min(smallest, geometry->line) : smallest;
    return smallest;
}

void Processor::check() const
{
    if (presentLevels().empty())
        throw UsageError("give at least one level");
    if (levels[Level::L1] && (levels[Level::I1] || levels[Level::D1]))
        throw UsageError("L1 holds instructions and data in one, so it cannot stand beside I1 or D1");
}

std::string Processor::describe() const
{
    std::vector<std::string> parts;
    for (const Level level : allLevels) {
        if (const std::optional<Geometry>& geometry = levels[level])
            parts.push_back(nameOf(level) + ' ' + geometry->describe(level));
    }
    if (rules != Rules::Cachegrind)
        parts.push_back(wordAmong(rules, rulesNames) + " rules");
    return joined(parts, " · ");
}

} // namespace cachescope
