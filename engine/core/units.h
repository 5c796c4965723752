#pragma once

#include <chrono>
#include <compare>
#include <cstdint>
#include <optional>
#include <string_view>

namespace cachescope {

/// A count that does not convert to a count of something else.
template <typename Tag>
class Quantity
{
public:
    constexpr Quantity() = default;
    constexpr explicit Quantity(std::uint64_t count)
        : m_count(count)
    {
    }

    constexpr std::uint64_t count() const { return m_count; }
    constexpr auto operator<=>(const Quantity&) const = default;

private:
    std::uint64_t m_count = 0;
};

using Bytes = Quantity<struct BytesTag>;
using Records = Quantity<struct RecordsTag>;
/// A time or a time span, by the timestamps in a trace.
using Duration = std::chrono::microseconds;

/// Keys are numbered densely from 0 in order of first use, so that per-key state is an array.
using KeyId = std::uint32_t;

/// Items are blocks, objects or keys, whichever the trace has.
enum class Unit : std::uint8_t { Items, Bytes };

/// A T for capacities in items, and another for capacities in bytes.
template <typename T>
struct ByUnit
{
    T items{};
    T bytes{};

    T& operator[](Unit unit) { return unit == Unit::Bytes ? bytes : items; }
    const T& operator[](Unit unit) const { return unit == Unit::Bytes ? bytes : items; }
};

struct Capacity
{
    std::uint64_t amount = 1;
    Unit unit = Unit::Items;

    auto operator<=>(const Capacity&) const = default;
};

/// Record numbers count from 1; both ends are included.
struct RecordRange
{
    std::uint64_t first = 1;
    std::uint64_t last = 0;

    std::uint64_t length() const { return last + 1 - first; }
    auto operator<=>(const RecordRange&) const = default;
};

/// Access positions count from 0; the end is excluded.
struct AccessRange
{
    std::uint64_t begin = 0;
    std::uint64_t end = 0;

    std::uint64_t length() const { return end - begin; }
};

/// "4096", "10,000" or "1e6".
std::optional<std::uint64_t> parseCount(std::string_view text);
/// "64", "32KiB", "32 KB", "1.5m": all in powers of 1024.
std::optional<Bytes> parseBytes(std::string_view text);
/// "4ns", "0.2 ms", "30s", "5min", "1h", "7d": not negative, and with its unit.
std::optional<std::chrono::duration<double>> parseDuration(std::string_view text);

/// "0.9" or "90%", from 0 to 1.
std::optional<double> parseShare(std::string_view text);

} // namespace cachescope
