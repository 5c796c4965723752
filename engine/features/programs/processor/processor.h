#pragma once

#include "engine/core/units.h"

#include <array>
#include <string>
#include <vector>

namespace cachescope {

enum class Level : std::uint8_t { I1, D1, L1, L2, LL, Tlb };
inline constexpr std::array allLevels{Level::I1, Level::D1, Level::L1, Level::L2, Level::LL, Level::Tlb};

/// An array with one element for each value of an enumeration.
template <typename Key, typename T, std::size_t Size>
struct EnumArray : std::array<T, Size>
{
    T& operator[](Key key) { return this->data()[static_cast<std::size_t>(key)]; }
    const T& operator[](Key key) const { return this->data()[static_cast<std::size_t>(key)]; }
};

template <typename T>
using PerLevel = EnumArray<Level, T, allLevels.size()>;

/// "D1", "DTLB"
std::string nameOf(Level level);
/// "L1 data", "Data TLB"
std::string titleOf(Level level);
/// Throws UsageError.
Level levelNamed(std::string_view name);

/// Of a cache, or of a TLB, whose lines are pages.
struct Geometry
{
    /// A miss looks at every way.
    static constexpr std::uint64_t mostWays = 4096;

    std::uint64_t sets = 1;
    std::uint32_t ways = 1;
    Bytes line{64};

    /// "48KiB,12,64" or, for the TLB, entries, ways and page size: "64,4,4KiB". Throws UsageError.
    static Geometry parse(std::string_view text, Level level);
    /// Throws UsageError unless the sets come out whole.
    static Geometry of(Bytes size, std::uint64_t ways, Bytes line);

    std::uint64_t lines() const { return sets * ways; }
    Bytes size() const { return Bytes(lines() * line.count()); }
    /// As parse() takes it.
    std::string spelling(Level level) const;
    /// "48 KiB, 12 ways", with the line size unless that is 64 bytes.
    std::string describe(Level level) const;

    auto operator<=>(const Geometry&) const = default;
};

/// Whose way of counting is followed. docs/definitions.md gives each.
enum class Rules : std::uint8_t { Cachegrind, Split, Cachelab };
inline constexpr std::string_view rulesNames = "cachegrind split cachelab";

struct Processor
{
    PerLevel<std::optional<Geometry>> levels{};
    Rules rules = Rules::Cachegrind;

    /// Those that exist.
    std::vector<Level> presentLevels() const;
    /// Where a data reference goes first, or a fetch. The TLB is beside that way.
    std::optional<Level> firstDataLevel() const;
    std::optional<Level> firstFetchLevel() const;
    /// Under cachegrind's rules, a longer reference is cut to this.
    Bytes smallestLine() const;
    /// Throws UsageError if it has no level, or L1 beside I1 or D1.
    void check() const;
    /// "D1 48 KiB, 12 ways · L2 1 MiB, 16 ways"
    std::string describe() const;

    auto operator<=>(const Processor&) const = default;
};

inline constexpr std::string_view whatIsNotModelled =
    "Not modelled: prefetchers, physical addresses and several cores. Every set uses LRU.";

} // namespace cachescope
