#include "ui/charts/clock_ticks.h"

#include "engine/core/humanize.h"
#include "ui/text.h"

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
    for (const auto& [size, suffix] : {std::pair{day, " d"}, {hour, " h"}, {minute, " min"}, {0.1, " s"}}) {
        if (step >= size)
            return toQt(significant(seconds / std::max(size, 1.0), 9)) + suffix;
    }
    return toQt(significant(seconds * 1000, 9)) + " ms";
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

} // namespace

std::vector<Tick> clockTicks(const TimeIndex& times, ClockKind clock, Interval records, int most)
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
        // Across a pause, several times fall on one record, and the last is the true one.
        if (!ticks.empty() && ticks.back().value == *record)
            ticks.pop_back();
        ticks.push_back({*record, tickText(time, step, clock)});
    }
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
