// blkparse's default text: "8,16  2  41  0.004100200  900  Q  WS 20480 + 8 [db]".

#include "engine/reading/formats/detection/probes.h"
#include "engine/reading/formats/text/lines.h"

#include <fmt/format.h>

namespace cachescope {
namespace {

struct Event
{
    std::string_view device;
    std::optional<double> time;
    std::string_view action;
    std::string_view rest;
};

std::optional<Event> splitEvent(std::string_view line)
{
    Event event;
    event.device = takeWord(line);
    const std::size_t comma = event.device.find(',');
    if (comma == std::string_view::npos || !parseDecimal(event.device.substr(0, comma))
        || !parseDecimal(event.device.substr(comma + 1)) || !parseDecimal(takeWord(line))
        || !parseDecimal(takeWord(line)))
        return std::nullopt;
    event.time = parseReal(takeWord(line));
    const auto process = parseDecimal(takeWord(line));
    event.action = takeWord(line);
    if (!process || event.action.empty())
        return std::nullopt;
    event.rest = line;
    return event;
}

/// Whether the line is part of the closing totals: for each CPU, each device and, under "name (pid)", each
/// process.
bool isSummary(std::string_view line)
{
    const std::size_t open = line.rfind(" (");
    if (open != std::string_view::npos && line.ends_with(')') && isDigit(line[open + 2]))
        return true;
    const std::string_view first = takeWord(line);
    return first.starts_with("CPU")
           || isOneOf(first, "Total Reads Read Writes Write IO PC Throughput Events Skips: Input Allocation Dispatch "
                             "Completion Timer");
}

Ops opsOfFlags(std::string_view flags)
{
    if (flags.starts_with('F'))
        flags.remove_prefix(1);
    if (flags.starts_with('R'))
        return Ops::Read;
    return flags.starts_with('W') ? Ops::Write : Ops::None;
}

Fault parseLine(std::string_view line, std::string_view countedAction, RecordBatch& batch)
{
    auto event = splitEvent(line);
    if (!event)
        return isSummary(line) ? Fault::None : Fault::NotARecord;
    if (event->action != countedAction)
        return Fault::None;
    const Ops ops = opsOfFlags(takeWord(event->rest));
    const std::string_view start = takeWord(event->rest);
    // Flushes and pass-through commands have no range.
    if (takeWord(event->rest) != "+") {
        if (!line.ends_with(']'))
            return Fault::FieldCount;
        batch.addNonAccess();
        return Fault::None;
    }
    const auto sector = parseDecimal(start);
    const auto count = parseDecimal(takeWord(event->rest));
    if (!sector || *sector > UINT64_MAX / sectorSize)
        return Fault::BadKey;
    if (count > UINT64_MAX / sectorSize)
        return Fault::TooLarge;
    batch.add({.key = *sector * sectorSize,
               .size = batch.sizeOrNone(count) * sectorSize,
               .time = batch.timeOrNone(event->time),
               .name = batch.nameSpace(event->device),
               .ops = count == 0U ? Ops::None : ops});
    return Fault::None;
}

} // namespace

std::optional<Reading> probes::blkparse(const Evidence& evidence)
{
    std::string actions;
    std::size_t others = 0;
    for (const Sample::Line& line : evidence.sample.lines()) {
        if (const auto event = splitEvent(line.text); event && event->time)
            actions += event->action.size() == 1 ? event->action.front() : '?';
        else if (!isSummary(line.text))
            ++others;
    }
    if (!evidence.forced && actions.size() <= others)
        return std::nullopt;

    // A request is on one line for each stage that it passes, so only one stage may count.
    std::string_view action = "Q";
    if (!contains(actions, "Q") && (contains(actions, "D") || contains(actions, "C")))
        action = contains(actions, "D") ? "D" : "C";
    const auto parse = [action](std::string_view line, RecordBatch& batch) { return parseLine(line, action, batch); };
    Reading reading = rangeReading(lineParser(parse), TraceKind::Storage, ClockKind::Elapsed);
    reading.details.push_back(fmt::format("{} events", action));
    reading.fieldUse = "address: sector; volume: device; size: sectors; operation: flags; ignored: CPU, process";
    return reading;
}

} // namespace cachescope
