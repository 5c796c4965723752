#include "ui/charts/axis.h"

#include "engine/core/humanize.h"
#include "ui/charts/clock_ticks.h"
#include "ui/common/text.h"

namespace cachescope {
namespace {

double forward(Axis::Scale scale, double value)
{
    if (scale == Axis::Scale::Linear)
        return value;
    return scale == Axis::Scale::LogFromZero && value < 1 ? value - 1 : std::log2(std::max(value, 1e-30));
}

double backward(Axis::Scale scale, double place)
{
    if (scale == Axis::Scale::Linear)
        return place;
    return scale == Axis::Scale::LogFromZero && place < 0 ? place + 1 : std::exp2(place);
}

double roundStep(const Axis& axis, double least)
{
    if (axis.format != Axis::Format::Share)
        least = std::max(least, 1.0);
    if (axis.format == Axis::Format::Bytes)
        return std::exp2(std::ceil(std::log2(least * axis.unitSize) - 1e-9)) / axis.unitSize;
    const double below = roundDownNicely(least);
    return below >= least * (1 - 1e-9) ? below : roundDownNicely(below * 2.6);
}

std::vector<double> evenValues(const Axis& axis, Interval range, int most)
{
    const double step = roundStep(axis, (range.high - range.low) / most);
    const double first = std::ceil(range.low / step - 1e-9);
    std::vector<double> values;
    for (int i = 0; i <= most && (first + i) * step <= range.high + step * 1e-9; ++i)
        values.push_back((first + i) * step);
    return values;
}

std::vector<double> powerValues(const Axis& axis, Interval range, int most)
{
    const bool binary = axis.format == Axis::Format::Bytes;
    const double base = binary ? 2 : 10;
    const double low = axis.scale == Axis::Scale::LogFromZero ? std::max(range.low, 1.0) : range.low;
    const double lowest = std::log(low * axis.unitSize) / std::log(base);
    const double highest = std::log(std::max(range.high, low) * axis.unitSize) / std::log(base);
    const int stride = std::max(1, static_cast<int>(std::ceil((highest - lowest) / most)));
    const bool subdivides = !binary && (highest - lowest) * 3.3 <= most;
    std::vector<double> values;
    if (range.low <= 0)
        values.push_back(0);
    for (int power = static_cast<int>(std::floor(lowest)); power <= highest + 1e-9; ++power) {
        for (const double factor : {1.0, 2.0, 5.0}) {
            const double value = factor * std::pow(base, power) / axis.unitSize;
            if (power % stride == 0 && (factor == 1 || subdivides) && value >= low * (1 - 1e-9)
                && value <= range.high * (1 + 1e-9))
                values.push_back(value);
        }
    }
    return values;
}

/// Ticks at round durations, leaving out those that would be too close together.
std::vector<double> durationValues(const Axis& axis, int most)
{
    constexpr double second = 1000;
    constexpr double minute = 60 * second;
    constexpr double hour = 60 * minute;
    constexpr double day = 24 * hour;
    std::vector<double> values;
    for (const double value :
         {1.0,         3.0,         10.0,      30.0,       100.0,      300.0,       second,      3 * second,
          10 * second, 30 * second, minute,    2 * minute, 5 * minute, 10 * minute, 30 * minute, hour,
          2 * hour,    4 * hour,    12 * hour, day,        2 * day,    7 * day,     30 * day,    365 * day}) {
        if (value >= axis.range.low && value <= axis.range.high
            && (values.empty() || axis.fractionOf(value) - axis.fractionOf(values.back()) >= 0.7 / most))
            values.push_back(value);
    }
    return values;
}

} // namespace

void Axis::cover(Interval whole, Zoom zoom)
{
    if (!(whole.high > whole.low))
        whole.high = whole.low + std::max(1.0, whole.low);
    range = extent = whole;
    if (zoom && std::max(zoom->low, whole.low) < std::min(zoom->high, whole.high))
        range = {std::max(zoom->low, whole.low), std::min(zoom->high, whole.high)};
}

double Axis::fractionOf(double value) const
{
    const double low = forward(scale, range.low);
    return (forward(scale, value) - low) / (forward(scale, range.high) - low);
}

double Axis::valueAt(double fraction) const
{
    return backward(scale, std::lerp(forward(scale, range.low), forward(scale, range.high), fraction));
}

Zoom Axis::zoomTo(double fromFraction, double toFraction) const
{
    const double lowest = fractionOf(extent.low);
    const double highest = fractionOf(extent.high);
    const double width = toFraction - fromFraction;
    if (width >= (highest - lowest) * (1 - 1e-6))
        return std::nullopt;
    const double from = std::clamp(fromFraction, lowest, highest - width);
    const Interval zoomed{valueAt(from), valueAt(from + width)};
    // Data are whole numbers, so there is nothing to see closer up.
    if (zoomed.high - zoomed.low < 3)
        return range == extent ? Zoom() : Zoom(range);
    return zoomed;
}

std::vector<Tick> Axis::ticks(int most) const
{
    most = std::max(most, 2);
    if (!names.isEmpty()) {
        std::vector<Tick> named;
        for (qsizetype at = 0; at < names.size(); at += (names.size() + most - 1) / most)
            named.push_back({static_cast<double>(at), names[at]});
        return named;
    }
    const Interval ordinary{range.low, std::min(range.high, lastOrdinary)};
    std::vector<Tick> found = times ? clockTicks(*times, clock, ordinary, most) : std::vector<Tick>();
    if (!times && ordinary.high > ordinary.low) {
        std::vector<double> values =
            scale == Axis::Scale::Linear ? std::vector<double>() : powerValues(*this, ordinary, most);
        if (format == Format::Milliseconds)
            values = durationValues(*this, most);
        const bool fitsEveryCount = format == Format::Count && ordinary.high <= std::min(most, 12);
        if (fitsEveryCount || values.size() < (ordinary.high > 5 * ordinary.low ? 2U : 3U))
            values = evenValues(*this, ordinary, most);
        for (const double value : values)
            found.push_back({value, label(value, 9)});
    }
    if (specialTick && specialTick->value <= range.high)
        found.push_back(*specialTick);
    return found;
}

QString Axis::label(double value, int digits) const
{
    if (format == Axis::Format::Share)
        return toQt(significant(value * 100, digits)) + '%';
    if (format == Axis::Format::Milliseconds)
        return toQt(ttlText(std::chrono::milliseconds(std::llround(value))));
    if (value == 0)
        return "0";
    return toQt(format == Axis::Format::Bytes ? shortBytes(value * unitSize, std::min(digits, 6))
                                              : shortCount(value, digits));
}

void coverValues(Axis& axis, bool logarithmic, double lowestPositive, double highest)
{
    if (!(highest > 0))
        lowestPositive = highest = 1;
    axis.scale = logarithmic ? Axis::Scale::Log : Axis::Scale::Linear;
    if (logarithmic) {
        const double low = roundDownNicely(std::min(lowestPositive, highest / 10) * 0.9);
        const double high = roundDownNicely(highest * 2.49);
        axis.cover({axis.format == Axis::Format::Share ? low : std::max(low, 0.9),
                    axis.format == Axis::Format::Share ? std::min(high, 1.0) : high});
        return;
    }
    const double step = roundStep(axis, highest / 8);
    const double high = std::ceil(highest * 1.02 / step) * step;
    axis.cover({0, axis.format == Axis::Format::Share ? std::min(high, 1.0) : high});
}

} // namespace cachescope
