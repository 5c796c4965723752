#include "engine/reading/formats/tables/table_clock.h"

#include "engine/core/text.h"

#include <fmt/format.h>

namespace cachescope {
namespace {

bool isCount(std::string_view value)
{
    return parseTimeNumber(value) >= 0.0;
}

bool isTimeOfDay(std::string_view value)
{
    return contains(value.substr(0, 3), ":");
}

void interpretNumbers(double first, std::string_view name, ColumnLayout& layout, Reading& reading)
{
    // A time since 1970 that falls between 2001 and 2065 shows its unit by its magnitude.
    for (const double unit : {1.0, 1e-3, 1e-6, 1e-9}) {
        if (first * unit >= 1e9 && first * unit < 3e9) {
            layout.timeUnit = unit;
            reading.clock = ClockKind::Calendar;
            return;
        }
    }
    reading.clock = isOneOf(name, "op_time relative_unix") ? ClockKind::Elapsed : ClockKind::Unitless;
    if (const auto unit = timeUnitInName(name)) {
        layout.timeUnit = *unit;
        reading.clock = ClockKind::Elapsed;
    }
}

/// Works out whether the day or the month comes first. Returns why the dates cannot be used, or an empty text.
std::string_view interpretDates(const ColumnFacts& dates, ColumnLayout& layout)
{
    std::size_t dayFirst = 0;
    std::size_t monthFirst = 0;
    bool orderMatters = false;
    for (const std::string_view value : dates.values()) {
        const auto byDay = parseDateTime(value, DateOrder::DayFirst);
        const auto byMonth = parseDateTime(value, DateOrder::MonthFirst);
        dayFirst += byDay ? 1 : 0;
        monthFirst += byMonth ? 1 : 0;
        orderMatters = orderMatters || byDay != byMonth;
    }
    if (dayFirst == monthFirst && (orderMatters || dayFirst == 0))
        return orderMatters ? "could have the day or the month first" : "is no known spelling of a time";
    layout.dateOrder = monthFirst > dayFirst ? DateOrder::MonthFirst : DateOrder::DayFirst;
    return {};
}

void assignTime(TableColumns& columns)
{
    const auto isDateAlone = [](std::string_view value) {
        return isValue(value) && !isCount(value) && !contains(value, ":");
    };
    const std::vector<std::size_t> named = columns.free({Meaning::Time});
    const auto firstOf = [&](auto test) {
        return std::find_if(named.begin(), named.end(),
                            [&](std::size_t column) { return columns.factsOf(column).mostValues(test); });
    };
    const auto date = firstOf(isDateAlone);
    const auto timeOfDay = firstOf(isTimeOfDay);
    if (date != named.end() && timeOfDay != named.end())
        columns.use().roles[*date] = columns.use().roles[*timeOfDay] = Role::Time;
    else
        columns.assignLikeliest(Role::Time, {Meaning::Time}, isValue);
}

} // namespace

void interpretClock(TableColumns& columns, bool isChosen, ColumnLayout& layout, Reading& reading)
{
    if (!isChosen)
        assignTime(columns);
    ColumnUse& use = columns.use();
    for (const std::size_t column : use.columnsWith(Role::Time)) {
        const ColumnFacts times = columns.factsOf(column);
        const auto count = std::find_if(times.values().begin(), times.values().end(), isCount);
        if (times.values().empty()) {
            use.roles[column] = Role::Ignored;
        } else if (count != times.values().end()
                   && !times.mostValues([](auto value) { return isValue(value) && !isCount(value); })) {
            interpretNumbers(parseTimeNumber(*count).value_or(0), lowerCased(use.nameOf(column)), layout, reading);
        } else if (const std::string_view problem = interpretDates(times, layout); !problem.empty()) {
            std::replace(use.roles.begin(), use.roles.end(), Role::Time, Role::Ignored);
            reading.clock = ClockKind::None;
            reading.notes.push_back(
                fmt::format("clock time is not shown, since \"{}\" in column {} {}; ISO dates (2024-02-01) are safe",
                            printable(times.values().front()), use.nameOf(column), problem));
            return;
        } else if (reading.clock != ClockKind::Calendar) {
            reading.clock = isTimeOfDay(times.values().front()) ? ClockKind::Elapsed : ClockKind::Calendar;
        }
    }
}

} // namespace cachescope
