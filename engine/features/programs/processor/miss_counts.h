#pragma once

#include "engine/features/programs/processor/processor.h"
#include "engine/reading/records/read_options.h"

namespace cachescope {

/// A modify (one instruction reads and writes an address) counts as a read, unless the rules split it into both.
enum class ReferenceKind : std::uint8_t { Fetch, Read, Write };
inline constexpr std::array allReferenceKinds{ReferenceKind::Fetch, ReferenceKind::Read, ReferenceKind::Write};

template <typename T>
using PerKind = EnumArray<ReferenceKind, T, allReferenceKinds.size()>;

inline constexpr PerKind<std::string_view> kindNames{{"fetch", "read", "write"}};

constexpr ReferenceKind kindOf(Ops ops)
{
    return ops == Ops::Fetch ? ReferenceKind::Fetch : (ops == Ops::Write ? ReferenceKind::Write : ReferenceKind::Read);
}

struct MissCounts
{
    std::uint64_t references = 0;
    std::uint64_t compulsory = 0;
    std::uint64_t capacity = 0;
    std::uint64_t conflict = 0;

    std::uint64_t misses() const { return compulsory + capacity + conflict; }
    double missRate() const { return ratio(misses(), references); }
    double shareOfMisses(std::uint64_t part) const { return ratio(part, misses()); }

    MissCounts& operator+=(const MissCounts& other)
    {
        references += other.references;
        compulsory += other.compulsory;
        capacity += other.capacity;
        conflict += other.conflict;
        return *this;
    }
    bool operator==(const MissCounts&) const = default;

    static double ratio(std::uint64_t part, std::uint64_t whole)
    {
        return whole == 0 ? 0 : static_cast<double>(part) / static_cast<double>(whole);
    }
};

struct LevelTotals
{
    PerKind<MissCounts> counts{};
    PerKind<std::uint64_t> evictions{};
    PerKind<std::uint64_t> writebacks{};
    /// The misses of a fully associative cache of the same size, given the same references.
    std::uint64_t fullyAssociativeMisses = 0;

    MissCounts all() const
    {
        MissCounts sum;
        for (const MissCounts& ofKind : counts)
            sum += ofKind;
        return sum;
    }
};

} // namespace cachescope
