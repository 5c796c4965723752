#include "engine/curves/scale.h"

#include "engine/core/humanize.h"

#include <bit>

namespace cachescope {

Scale::Scale(const TraceInfo& info, Unit unit)
    : m_unit(unit)
    , m_noun(unit == Unit::Bytes ? "byte" : info.itemName())
    , m_bytesEach(unit == Unit::Bytes ? Bytes(1) : info.blockSize)
    , m_bar(!info.playbackKind().hasOnePassCurves ? Bar::UnlimitedMemory
                                                  : (unit == Unit::Bytes ? Bar::LowerBound : Bar::Belady))
{
    m_totals.footprint = {info.counts.distinct, info.counts.footprint.count()};
}

std::uint64_t Scale::roundedDown(std::uint64_t amount) const
{
    amount = std::max<std::uint64_t>(amount, 1);
    return m_bytesEach ? std::bit_floor(amount)
                       : static_cast<std::uint64_t>(roundDownNicely(static_cast<double>(amount)));
}

std::vector<std::uint64_t> Scale::stops() const
{
    if (!m_bytesEach)
        return decimalStops(footprint());
    constexpr unsigned stepsPerOctave = 8;
    return capacityGrid(m_totals.lowestCapacity(m_unit), footprint() + footprint() / stepsPerOctave + 1,
                        stepsPerOctave);
}

std::vector<std::uint64_t> Scale::grid(unsigned stepsPerOctave) const
{
    return capacityGrid(m_totals.lowestCapacity(m_unit), footprint(), stepsPerOctave);
}

std::optional<Bytes> Scale::inBytes(std::uint64_t amount) const
{
    if (!m_bytesEach || __builtin_mul_overflow(amount, m_bytesEach->count(), &amount))
        return std::nullopt;
    return Bytes(amount);
}

std::string Scale::describe(std::uint64_t amount) const
{
    const auto bytes = inBytes(amount);
    if (!bytes)
        return counted(amount, m_noun);
    return exactShortBytes(*bytes).value_or("~" + shortBytes(static_cast<double>(bytes->count()), 4));
}

std::string Scale::editText(std::uint64_t amount) const
{
    const auto bytes = inBytes(amount);
    return (bytes ? exactShortBytes(*bytes) : std::nullopt).value_or(CapacitySpec::of({amount, m_unit}).text());
}

CapacitySpec Scale::specOf(std::uint64_t amount) const
{
    const auto bytes = inBytes(amount);
    return CapacitySpec::of(bytes && bytes->count() <= INT64_MAX ? Capacity{bytes->count(), Unit::Bytes}
                                                                 : Capacity{amount, m_unit});
}

std::vector<std::uint64_t> decimalStops(std::uint64_t highest)
{
    std::vector<std::uint64_t> stops{1};
    for (std::uint64_t decade = 1; stops.back() < std::min<std::uint64_t>(highest, INT64_MAX);) {
        const std::uint64_t last = stops.back();
        decade *= last == 10 * decade ? 10 : 1;
        const std::uint64_t tenths = last < 2 * decade ? 1 : (last < 4 * decade ? 2 : 5);
        stops.push_back(last + std::max<std::uint64_t>(1, decade / 10 * tenths));
    }
    return stops;
}

std::size_t nearestStop(std::span<const std::uint64_t> stops, double value)
{
    std::size_t index = 0;
    while (index + 1 < stops.size()
           && static_cast<double>(stops[index]) * static_cast<double>(stops[index + 1]) < value * std::abs(value))
        ++index;
    return index;
}

} // namespace cachescope
