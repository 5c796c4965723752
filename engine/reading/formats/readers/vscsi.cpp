// VMware's vscsi traces, as in the CloudPhysics collection.

#include "engine/reading/formats/readers/binary_records.h"

#include <array>

namespace cachescope {
namespace {

/// Byte offsets within a record.
struct VscsiLayout
{
    std::uint8_t version;
    std::size_t recordSize;
    std::size_t versionAt;
    std::size_t commandAt;
    std::size_t lengthAt;
};

constexpr std::array<VscsiLayout, 2> layouts{{{1, 32, 15, 12, 4}, {2, 40, 3, 0, 8}}};
constexpr std::size_t sectorAt = 16;
constexpr std::size_t timeAt = 24;

Ops opsOfCommand(std::uint16_t command)
{
    // The 6-, 10-, 12- and 16-byte forms of READ and WRITE differ in their top three bits.
    const unsigned group = command >> 5U;
    if (group != 0 && group != 1 && group != 4 && group != 5)
        return Ops::None;
    if ((command & 0x1fU) == 0x08)
        return Ops::Read;
    return (command & 0x1fU) == 0x0a ? Ops::Write : Ops::None;
}

Reading readingOf(const VscsiLayout& layout)
{
    const auto parseRecord = [layout](const char* record, RecordBatch& batch) {
        const auto sector = fieldAt<std::uint64_t>(record, sectorAt);
        const Ops ops = opsOfCommand(fieldAt<std::uint16_t>(record, layout.commandAt));
        if (fieldAt<std::uint8_t>(record, layout.versionAt) != layout.version)
            return batch.addDamage(Fault::NotARecord);
        if (ops != Ops::None && sector > UINT64_MAX / sectorSize)
            return batch.addDamage(Fault::BadKey);
        batch.add({.key = sector * sectorSize,
                   .size = fieldAt<std::uint32_t>(record, layout.lengthAt),
                   .time = static_cast<double>(fieldAt<std::uint64_t>(record, timeAt)) / 1e6,
                   .ops = ops});
    };
    return withRecords(rangeReading({}, TraceKind::Storage, ClockKind::Elapsed), layout.recordSize, parseRecord);
}

} // namespace

std::optional<Reading> probes::vscsi(const Evidence& evidence)
{
    for (const VscsiLayout& layout : layouts) {
        const auto fits = [&](const char* record) {
            return fieldAt<std::uint8_t>(record, layout.versionAt) == layout.version
                   && fieldAt<std::uint16_t>(record, layout.commandAt) < 256
                   && fieldAt<std::uint32_t>(record, layout.lengthAt) % 4 == 0;
        };
        if (recordsPass(evidence.sample, layout.recordSize, fits))
            return weighedAsRecords(readingOf(layout), evidence.sample);
    }
    return evidence.forced ? std::optional(readingOf(layouts.front())) : std::nullopt;
}

} // namespace cachescope
