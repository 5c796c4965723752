// "perf mem report -D": PID, TID, IP, ADDR and more, as its header names them.

#include "engine/reading/formats/detection/probes.h"
#include "engine/reading/formats/readers/perf_samples.h"
#include "engine/reading/formats/text/lines.h"
#include "engine/reading/formats/text/tokenizer.h"

#include <algorithm>

namespace cachescope {
namespace {

Ops opsOfDataSource(std::uint64_t source)
{
    if ((source & 0x10U) != 0)
        return Ops::Fetch;
    if ((source & 0x4U) == 0)
        return Ops::Read;
    return (source & 0x2U) != 0 ? Ops::ReadWrite : Ops::Write;
}

struct MemRowParser
{
    Tokenizer fields;
    std::size_t addressColumn;
    std::size_t sourceColumn;
    std::string mainProcess;

    Fault operator()(std::string_view line, RecordBatch& batch)
    {
        fields.split(line);
        if (fields.size() <= std::max(addressColumn, sourceColumn))
            return Fault::FieldCount;
        std::string_view digits = fields[addressColumn];
        if (!hasHexPrefix(digits))
            return Fault::BadKey;
        // perf 6.1 prints "016", meant as a field width, before the first row's address. No real address starts with
        // that.
        if (digits.starts_with("0x016"))
            digits.remove_prefix(5);
        const auto address = parseHex(digits);
        const auto source = parseHex(fields[sourceColumn]);
        if (!address || !source)
            return Fault::BadKey;
        addPerfSample({.key = *address, .ops = opsOfDataSource(*source)}, fields[0], mainProcess, batch);
        return Fault::None;
    }
};

} // namespace

std::optional<Reading> probes::perfMem(const Evidence& evidence)
{
    std::vector<std::string> names{"PID", "TID", "IP", "ADDR", "LOCAL WEIGHT", "DSRC"};
    bool hasHeader = false;
    for (const Sample::Line& line : evidence.sample.leadingComments()) {
        if (line.text.starts_with("# PID, TID, IP, ADDR") && contains(line.text, ", DSRC,")) {
            names = splitAt(line.text.substr(1), ',');
            hasHeader = true;
        }
    }
    if (!hasHeader && !evidence.forced)
        return std::nullopt;
    const auto source = static_cast<std::size_t>(std::find(names.begin(), names.end(), "DSRC") - names.begin());
    const MemRowParser parser{Tokenizer(evidence.separator), 3, source,
                              std::string(evidence.rows().size() > 0 ? evidence.rows().cell(0, 0) : "")};
    Reading reading = rangeReading(lineParser(parser), TraceKind::Memory);
    reading.notes.emplace_back(perfSamplingNote);
    reading.fieldUse = "address: ADDR; volume: PID; operation: DSRC; ignored: TID, IP, weight, symbol";
    return reading;
}

} // namespace cachescope
