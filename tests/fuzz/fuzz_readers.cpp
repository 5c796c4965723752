// Detection and every reader, on any bytes. The first byte picks the options, and the rest is the file.

#include "engine/core/resources.h"
#include "engine/trace/trace_reader.h"

#include <cstdlib>

using namespace cachescope;

// NOLINTNEXTLINE(readability-identifier-naming): libFuzzer's name
extern "C" int LLVMFuzzerTestOneInput(const char* data, std::size_t size)
{
    if (size == 0)
        return 0;
    resources::setThreads(1);
    const auto choice = static_cast<unsigned char>(data[0]);
    ReadOptions options;
    if (choice % 64 < allFormats().size())
        options.format = allFormats()[choice % 64].name;
    if (choice % 64 == 63)
        options.columns = {"2", "3", "1", ""};
    options.wholeRequests = choice / 64 == 2;
    if (choice / 64 == 3)
        options.blockSize = Bytes(1000);

    // A few bytes can rightly stand for millions of accesses, which would only slow the search down.
    std::stop_source stop;
    std::uint64_t accesses = 0;
    try {
        TraceReader reader(TraceSource::text("fuzz", {data + 1, size - 1}), options, stop.get_token());
        reader.read([&](const AccessBatch& batch, const ReadProgress&) {
            if (std::any_of(batch.ids.begin(), batch.ids.end(), [&](KeyId id) { return id >= batch.keyCount; })
                || !std::is_sorted(batch.records.begin(), batch.records.end()))
                std::abort();
            if ((accesses += batch.ids.size()) > 10'000)
                stop.request_stop();
        });
        if (accesses != reader.info().counts.accesses)
            std::abort();
        reader.takeNames()[0];
    } catch (const std::runtime_error&) {
        return 0; // A refusal is a right answer.
    } catch (const Cancelled&) {
        return 0;
    }
    return 0;
}
