#include "ui/charts/clock_ticks.h"

#include "engine/core/humanize.h"
#include "ui/common/text.h"

#include <QDateTime>
#include <QLocale>
#include <QTimeZone>

namespace cachescope {
namespace {

constexpr double minute = 60;
constexpr double hour = 3600;
constexpr double day = 86400;

QString calendarText(double seconds, const char* pattern)
{
    const auto milliseconds = static_cast<qint64>(std::round(std::clamp(seconds, -1e11, 1e11) * 1000));
    return QLocale::c().toString(QDateTime::fromMSecsSinceEpoch(milliseconds, QTimeZone::utc()), QString(pattern));
}

double stepFor(double least, ClockKind clock)
{
    if (clock != ClockKind::Unitless && least > 5) {
        for (const double step : {10.0, 30.0, minute, 2 * minute, 5 * minute, 10 * minute, 30 * minute, hour, 2 * hour,
                                  6 * hour, 12 * hour, day}) {
            if (step >= least)
                return step;
        }
        return day * roundDownNicely(least / day * 2.49);
    }
    return roundDownNicely(std::max(least, clock == ClockKind::Calendar ? 1e-3 : 1e-9) * 2.49);
}

QString elapsedText(double seconds, double step)
{
    if (seconds == 0)
        return "0";
    if (seconds < 1 && step < 0.1)
        return toQt(significant(seconds * 1000, 9)) + " ms";
    QStringList parts;
    for (const auto& [size, suffix] : {std::pair{day, " d"}, {hour, " h"}, {minute, " min"}}) {
        if (seconds >= size)
            parts.append(toQt(significant(std::floor(seconds / size), 9)) + suffix);
        seconds = std::fmod(seconds, size);
    }
    if (seconds > step / 2)
        parts.append(toQt(significant(seconds, 7)) + " s");
    return parts.join(' ');
}

QString tickText(double time, double step, ClockKind clock)
{
    if (clock == ClockKind::Unitless)
        return toQt(shortCount(time, 9));
    if (clock == ClockKind::Elapsed)
        return elapsedText(time, step);
    if (std::fmod(time, day) == 0)
        return calendarText(time, "d MMM");
    return calendarText(time, step >= minute ? "HH:mm" : (step >= 1 ? "HH:mm:ss" : "mm:ss.zzz"));
}

double originOf(const TimeIndex& times, ClockKind clock)
{
    return clock == ClockKind::Elapsed ? times.timeAt(0).value_or(0) : 0;
}

std::vector<Tick> evenTicks(const TimeIndex& times, ClockKind clock, Interval records, int most)
{
    const double origin = originOf(times, clock);
    const double from = times.timeAt(records.low).value_or(0) - origin;
    const double to = times.timeAt(records.high).value_or(0) - origin;
    const double step = stepFor((to - from) / most, clock);
    std::vector<Tick> ticks;
    for (int i = 0; i <= most; ++i) {
        const double time = (std::ceil(from / step) + i) * step;
        const auto record = time <= to ? times.recordAt(time + origin) : std::nullopt;
        if (!record || *record < records.low || *record > records.high)
            continue;
        // After a pause in the trace, several round times fall on one record. The last is the closest to that record's
        // time.
        if (!ticks.empty() && ticks.back().value == *record)
            ticks.pop_back();
        ticks.push_back({*record, tickText(time, step, clock)});
    }
    return ticks;
}

} // namespace

std::vector<Tick> clockTicks(const TimeIndex& times, ClockKind clock, Interval records, int most)
{
    const double room = 1.5 * (records.high - records.low) / most;
    std::vector<Tick> ticks;
    double last = records.low;
    // A burst of records takes much of the axis but little time, so a wide gap between ticks is filled with finer ones.
    const auto fillUpTo = [&](double end) {
        for (const Tick& finer : end - last > 2 * room
                                     ? evenTicks(times, clock, {last + room, end - room / 2}, most / 2 + 1)
                                     : std::vector<Tick>()) {
            if (finer.value >= last + room && finer.value <= end - room) {
                ticks.push_back(finer);
                last = finer.value;
            }
        }
    };
    for (const Tick& tick : evenTicks(times, clock, records, most)) {
        fillUpTo(tick.value);
        ticks.push_back(tick);
        last = tick.value;
    }
    fillUpTo(records.high + room / 2);
    if (ticks.empty())
        ticks.push_back({records.low, clockText(times, clock, records.low)});
    return ticks;
}

QString clockAxisTitle(const TimeIndex& times, ClockKind clock)
{
    if (clock == ClockKind::Calendar)
        return QString("Time (UTC, from %1), spaced by record")
            .arg(calendarText(times.timeAt(0).value_or(0), "d MMM yyyy"));
    return clock == ClockKind::Elapsed ? "Time from the start, spaced by record"
                                       : "Time (the file's units), spaced by record";
}

QString clockText(const TimeIndex& times, ClockKind clock, double record)
{
    const double time = times.timeAt(record).value_or(0) - originOf(times, clock);
    if (clock == ClockKind::Calendar)
        return calendarText(time, "yyyy-MM-dd HH:mm:ss 'UTC'");
    return toQt(clock == ClockKind::Elapsed ? shortDuration(time) : "time " + significant(time, 9));
}

} // namespace cachescope
