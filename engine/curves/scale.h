#pragma once

#include "engine/curves/capacity_spec.h"
#include "engine/curves/totals.h"

namespace cachescope {

/// What a trace's capacities count, be it keys, objects, blocks or bytes, and how people read and choose them.
class Scale
{
public:
    Scale(const TraceInfo& info, Unit unit);

    /// "byte", "block", "object" or "key".
    const std::string& noun() const { return m_noun; }
    std::string plural() const { return m_noun + 's'; }
    /// Set if amounts are shown in bytes.
    std::optional<Bytes> bytesEach() const { return m_bytesEach; }
    /// What policies are measured against. With mixed sizes Belady is not optimal, and it cannot play commands.
    enum class Bar : std::uint8_t { Belady, LowerBound, UnlimitedMemory };
    Bar bar() const { return m_bar; }

    /// The amount that holds every key of the trace, and at least 1.
    std::uint64_t footprint() const { return m_totals.footprintIn(m_unit); }

    /// A round amount of at least 1: binary for bytes and blocks, else decimal.
    std::uint64_t roundedDown(std::uint64_t amount) const;
    /// The round amounts that a slider stops at, up to the footprint.
    std::vector<std::uint64_t> stops() const;
    /// Amounts below the footprint, for a table.
    std::vector<std::uint64_t> grid(unsigned stepsPerOctave) const;

    /// "32 KiB" for bytes and blocks, "1,500 objects" for the rest. Marked "~" if rounded.
    std::string describe(std::uint64_t amount) const;
    /// Exact text for an edit box, as round as it can be: "32 KiB", "1500".
    std::string editText(std::uint64_t amount) const;
    /// The amount in bytes wherever the trace has them, so that the capacity outlasts a change of block size.
    CapacitySpec specOf(std::uint64_t amount) const;

private:
    std::optional<Bytes> inBytes(std::uint64_t amount) const;

    Unit m_unit;
    std::string m_noun;
    std::optional<Bytes> m_bytesEach;
    Bar m_bar;
    Totals m_totals;
};

/// 1, 2, 3 … 10, 11, 12 … 45, 50 … up to the first that reaches `highest`.
std::vector<std::uint64_t> decimalStops(std::uint64_t highest);
/// The index of the stop that is nearest on a log axis.
std::size_t nearestStop(std::span<const std::uint64_t> stops, double value);

} // namespace cachescope
