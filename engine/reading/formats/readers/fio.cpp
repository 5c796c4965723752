// fio's iolog: "[microseconds] file action [offset length]", with the time in version 3 only.

#include "engine/reading/formats/detection/probes.h"
#include "engine/reading/formats/text/lines.h"

namespace cachescope {
namespace {

bool isBanner(std::string_view line)
{
    return line.starts_with("fio version ") && line.ends_with(" iolog");
}

Fault parseLine(std::string_view line, bool timed, RecordBatch& batch)
{
    // A second run appends a second banner.
    if (isBanner(line))
        return Fault::None;
    const auto micros = timed ? parseReal(takeWord(line)) : noTime;
    const std::string_view file = takeWord(line);
    const std::string_view action = takeWord(line);
    if (isOneOf(action, "add open close wait"))
        return Fault::None;
    if (isOneOf(action, "trim sync datasync sync_file_range")) {
        batch.addNonAccess();
        return Fault::None;
    }
    if (action != "read" && action != "write")
        return Fault::UnknownOp;
    const auto offset = parseDecimal(takeWord(line));
    const auto length = parseDecimal(takeWord(line));
    if (!offset)
        return Fault::BadKey;
    batch.add({.key = *offset,
               .size = batch.sizeOrNone(length),
               .time = batch.timeOrNone(micros) / 1e6,
               .name = batch.nameSpace(file),
               .ops = action == "read" ? Ops::Read : Ops::Write});
    return Fault::None;
}

} // namespace

std::optional<Reading> probes::fio(const Evidence& evidence)
{
    const auto& lines = evidence.sample.lines();
    std::string_view first = lines.empty() ? "" : lines.front().text;
    if (!isBanner(first) && !evidence.forced)
        return std::nullopt;
    const bool timed = isBanner(first) ? first != "fio version 2 iolog" : parseDecimal(takeWord(first)).has_value();
    const auto parse = [timed](std::string_view line, RecordBatch& batch) { return parseLine(line, timed, batch); };
    Reading reading = rangeReading(lineParser(parse), TraceKind::Storage, timed ? ClockKind::Elapsed : ClockKind::None);
    reading.fieldUse = "address: offset; volume: file; size: length; operation: action";
    return reading;
}

} // namespace cachescope
