#pragma once

#include "engine/trace/trace_info.h"

#include <span>

namespace cachescope {

/// A capacity as people give it: "4096", "32KiB" or "10%".
struct CapacitySpec
{
    enum class Kind : std::uint8_t { Items, Bytes, Share };

    /// A share is kept in billionths, so that rounding it down is exact.
    static constexpr std::uint64_t wholeShare = 1'000'000'000;

    Kind kind = Kind::Items;
    std::uint64_t amount = 1;

    /// Throws UsageError.
    static CapacitySpec parse(std::string_view text);
    static CapacitySpec of(Capacity capacity);
    /// Text that parse() turns back into this.
    std::string text() const;

    /// A share is taken of the footprint in `unitOfShare`. Throws UsageError if bytes mean nothing for the trace.
    Capacity resolve(const TraceInfo& info, Unit unitOfShare = Unit::Items) const;

    bool operator==(const CapacitySpec&) const = default;
};

/// Throws UsageError unless the trace has sized objects.
void requireSizes(const TraceInfo& info);

/// The round capacities that a slider stops at, up to the footprint: binary for bytes and blocks, else decimal.
std::vector<std::uint64_t> capacityStops(const TraceInfo& info, Unit unit);
/// 1, 2, 3 … 10, 11, 12 … 45, 50 … up to the first that reaches `highest`.
std::vector<std::uint64_t> decimalStops(std::uint64_t highest);
/// The index of the stop that is nearest on a log axis.
std::size_t nearestStop(std::span<const std::uint64_t> stops, double value);

/// "32 KiB" for bytes and blocks, "1,500 objects" for the rest. Marked "~" if rounded.
std::string describe(Capacity capacity, const TraceInfo& info);
/// Exact text for an edit box, as round as it can be: "32 KiB", "1500".
std::string editText(Capacity capacity, const TraceInfo& info);

} // namespace cachescope
