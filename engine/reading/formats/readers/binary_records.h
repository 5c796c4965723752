#pragma once

#include "engine/reading/formats/detection/probes.h"

#include <bit>
#include <cstring>

namespace cachescope {

static_assert(std::endian::native == std::endian::little, "the binary readers assume a little-endian machine");

/// A little-endian integer at any alignment.
template <typename T>
T fieldAt(const char* record, std::size_t offset)
{
    T value = 0;
    std::memcpy(&value, record + offset, sizeof value);
    return value;
}

/// Makes `reading` hand each record of `size` bytes to `parseRecord`.
template <typename ParseRecord>
Reading withRecords(Reading reading, std::size_t size, ParseRecord parseRecord)
{
    reading.framing = {Framing::Kind::Binary, size};
    reading.parse = [size, parseRecord](const Chunk& chunk, RecordBatch& batch) {
        const std::string_view bytes = chunk.bytes();
        for (std::size_t at = 0; at < bytes.size(); at += size) {
            parseRecord(bytes.data() + at, batch);
            batch.endLine();
        }
    };
    return reading;
}

/// Whether the sample has whole records, and `test` holds for nine in ten of them.
template <typename Test>
bool recordsPass(const Sample& sample, std::size_t size, Test test)
{
    const std::size_t count = sample.bytes().size() / size;
    std::size_t passing = 0;
    for (std::size_t i = 0; i < count; ++i)
        passing += test(sample.bytes().data() + i * size) ? 1 : 0;
    return count > 0 && passing * 10 >= count * 9;
}

/// Starts the fit of a binary format that has no signature, and is recognized only by plausible values. A file of a
/// whole number of records counts in its favour.
inline Reading weighedAsRecords(Reading reading, const Sample& sample)
{
    reading.fit = Fit(Fit::Basis::Numbers);
    reading.fit.support(sample.isWholeFile() && sample.bytes().size() % reading.framing.recordSize == 0, 2);
    return reading;
}

} // namespace cachescope
