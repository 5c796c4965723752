// CacheScope's own recordings. Their frames depend on each other, so a RecordingStream unpacks them in order.

#include "engine/features/programs/recording/recording_format.h"

#include "engine/features/programs/recording/reference.h"
#include "engine/reading/formats/readers/binary_records.h"

namespace cachescope {

std::optional<Reading> probes::recording(const Evidence& evidence)
{
    if (!evidence.sample.bytes().starts_with(unpackedRecordingMark))
        return std::nullopt;
    const auto parseRecord = [](const char* record, RecordBatch& batch) {
        const auto reference = std::bit_cast<Reference>(fieldAt<__uint128_t>(record, 0));
        batch.add({.key = reference.address, .size = reference.size(), .ops = reference.ops()});
    };
    Reading reading = withRecords(rangeReading({}, TraceKind::Memory), sizeof(Reference), parseRecord);
    reading.headerBytes = unpackedRecordingMark.size();
    return reading;
}

} // namespace cachescope
