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

/// The shape of a cache or a TLB. A TLB's lines are pages.
struct Geometry
{
    /// Limited because simulating a miss searches every way of the set.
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
    /// The text that parse() takes.
    std::string spelling(Level level) const;
    /// "48 KiB, 12 ways", with the line size unless that is 64 bytes.
    std::string describe(Level level) const;

    auto operator<=>(const Geometry&) const = default;
};

/// Which simulator's way of counting references is followed. docs/definitions.md gives each.
enum class Rules : std::uint8_t { Cachegrind, Split, Cachelab };
inline constexpr std::string_view rulesNames = "cachegrind split cachelab";

struct Processor
{
    PerLevel<std::optional<Geometry>> levels{};
    Rules rules = Rules::Cachegrind;

    /// The levels that this processor has.
    std::vector<Level> presentLevels() const;
    /// The first cache that a data reference, or a fetch, reaches. Never the TLB.
    std::optional<Level> firstDataLevel() const;
    std::optional<Level> firstFetchLevel() const;
    /// The smallest line of any level. Cachegrind's rules shorten longer references to it.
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
