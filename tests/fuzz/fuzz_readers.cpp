// Detection and every reader, on any bytes. The first two bytes pick the format and the options, and the rest is the
// file. Most runs stop at the parser's records, which is what makes them fast; some go through the whole pipeline.

#include "engine/core/resources.h"
#include "engine/reading/formats/detection/detection.h"
#include "engine/reading/trace/trace_reader.h"

#include <cstdlib>

using namespace cachescope;

namespace {

void require(bool holds)
{
    if (!holds)
        std::abort();
}

ReadOptions optionsFrom(unsigned formatChoice, unsigned choice)
{
    ReadOptions options;
    if (formatChoice % 64 < allFormats().size())
        options.format = allFormats()[formatChoice % 64].name;
    if (formatChoice % 64 == 63)
        options.columns = {.key = choice % 2 == 0 ? "2" : "2,4", .size = "3", .volume = "1"};
    if (choice % 8 == 2)
        options.wholeRequests = true;
    if (choice % 8 == 3)
        options.blockSize = Bytes(1000);
    if (choice % 8 == 4)
        options.addressUnit = Bytes(512);
    if (choice % 8 == 5)
        options.limit = Records(2);
    return options;
}

void parseOnly(std::string_view file, const ReadOptions& options)
{
    const Sample sample(file, true);
    const Detection detection = detectFormat(sample, options);
    require(!detection.guess || !detection.guess->choices.empty());
    RecordBatch records(options.blockSize ? options.blockSize : detection.reading.defaultBlockSize);
    sample.parse(detection.reading, records);
    for (const Record& record : records)
        require(record.kind != Record::Kind::Text || !records.name(record.name).empty());
    if (const auto audit = detection.reading.makeAudit ? detection.reading.makeAudit() : nullptr) {
        for (const RecordBatch::Message& message : records.messages())
            audit->hear(message.text, message.recordsBefore);
        audit->warnings({records.size(), 0, true});
    }
}

void readWhole(std::string_view file, const ReadOptions& options)
{
    resources::setThreads(1);
    // A few bytes can rightly stand for millions of accesses, which would only slow the search down.
    std::stop_source stop;
    std::uint64_t accesses = 0;
    TraceReader reader(TraceSource::text("fuzz", std::string(file)), options, stop.get_token());
    reader.read([&](const AccessBatch& batch, const ReadProgress&) {
        require(std::all_of(batch.ids.begin(), batch.ids.end(), [&](KeyId id) { return id < batch.keyCount; })
                && std::is_sorted(batch.records.begin(), batch.records.end()));
        if ((accesses += batch.ids.size()) > 1000)
            stop.request_stop();
    });
    require(accesses == reader.info().counts.accesses);
    reader.takeNames()[0];
}

} // namespace

// NOLINTNEXTLINE(readability-identifier-naming): libFuzzer's name
extern "C" int LLVMFuzzerTestOneInput(const char* data, std::size_t size)
{
    if (size < 3)
        return 0;
    const auto choice = static_cast<unsigned char>(data[1]);
    const ReadOptions options = optionsFrom(static_cast<unsigned char>(data[0]), choice);
    try {
        (choice >= 240 ? readWhole : parseOnly)({data + 2, size - 2}, options);
    } catch (const std::runtime_error&) {
        return 0; // A refusal is a right answer.
    } catch (const Cancelled&) {
        return 0;
    }
    return 0;
}
