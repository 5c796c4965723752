// Binary keys with no header. Nothing marks their width, and a wrong one changes every figure, so none is guessed.

#include "engine/reading/formats/readers/binary_records.h"

namespace cachescope {
namespace {

template <typename T, std::endian Order>
std::optional<Reading> ifForced(const Evidence& evidence)
{
    if (!evidence.forced)
        return std::nullopt;
    Reading reading = keyReading({}, false);
    reading.hasNumericKeys = true;
    return withRecords(reading, sizeof(T), [](const char* record, RecordBatch& batch) {
        const std::uint64_t key = fieldAt<T>(record, 0);
        batch.add({.key = Order == std::endian::little ? key : __builtin_bswap64(key) >> (64 - 8 * sizeof(T))});
    });
}

} // namespace

std::optional<Reading> probes::u32le(const Evidence& evidence)
{
    return ifForced<std::uint32_t, std::endian::little>(evidence);
}

std::optional<Reading> probes::u32be(const Evidence& evidence)
{
    return ifForced<std::uint32_t, std::endian::big>(evidence);
}

std::optional<Reading> probes::u64le(const Evidence& evidence)
{
    return ifForced<std::uint64_t, std::endian::little>(evidence);
}

std::optional<Reading> probes::u64be(const Evidence& evidence)
{
    return ifForced<std::uint64_t, std::endian::big>(evidence);
}

} // namespace cachescope
