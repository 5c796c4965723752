#pragma once

#include "engine/reading/trace/trace_info.h"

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
    /// Nothing for a share, which can be taken in either unit.
    std::optional<Unit> unit() const;

    /// A share is taken of the footprint in `unitOfShare`. Throws UsageError if bytes mean nothing for the trace.
    Capacity resolve(const TraceInfo& info, Unit unitOfShare = Unit::Items) const;

    bool operator==(const CapacitySpec&) const = default;
};

/// Throws UsageError unless the trace has sized objects.
void requireSizes(const TraceInfo& info);

/// A short text such as "32 KiB", or nothing if no short text gives `bytes` exactly.
std::optional<std::string> exactShortBytes(Bytes bytes);

} // namespace cachescope
