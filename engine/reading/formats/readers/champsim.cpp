// ChampSim's traces: one record an instruction, with slots for the addresses that it loads and stores.

#include "engine/reading/formats/readers/binary_records.h"

namespace cachescope {
namespace {

struct ChampSimLayout
{
    std::size_t recordSize;
    std::size_t storesAt;
    std::size_t loadsAt;
};

constexpr std::size_t slotSize = 8;
constexpr std::size_t loadSlots = 4;

std::optional<Reading> probeLayout(const Evidence& evidence, ChampSimLayout layout)
{
    const std::size_t loadsEnd = layout.loadsAt + loadSlots * slotSize;
    const auto fits = [&](const char* record) {
        // Hardly any instruction uses the last load slot.
        return fieldAt<std::uint64_t>(record, 0) != 0 && fieldAt<std::uint8_t>(record, 8) <= 1
               && fieldAt<std::uint8_t>(record, 9) <= 1 && fieldAt<std::uint64_t>(record, loadsEnd - slotSize) == 0;
    };
    if (!evidence.forced && !recordsPass(evidence.sample, layout.recordSize, fits))
        return std::nullopt;

    const auto parseRecord = [layout, loadsEnd](const char* record, RecordBatch& batch) {
        const auto addSlots = [&](std::size_t begin, std::size_t end, Ops ops) {
            for (std::size_t at = begin; at < end; at += slotSize) {
                if (const auto address = fieldAt<std::uint64_t>(record, at))
                    batch.add({.key = address, .ops = ops});
            }
        };
        addSlots(layout.loadsAt, loadsEnd, Ops::Read);
        addSlots(layout.storesAt, layout.loadsAt, Ops::Write);
    };
    Reading reading = withRecords(rangeReading({}, TraceKind::Memory), layout.recordSize, parseRecord);
    reading.details.emplace_back("loads and stores");
    // A real record fills its slots from the first on. With the wrong record size, instruction addresses land after
    // empty slots.
    const auto fillsSlotsInOrder = [&](const char* record) {
        for (std::size_t at = layout.storesAt + slotSize; at < loadsEnd; at += slotSize) {
            if (at != layout.loadsAt && fieldAt<std::uint64_t>(record, at) != 0
                && fieldAt<std::uint64_t>(record, at - slotSize) == 0)
                return false;
        }
        return true;
    };
    reading = weighedAsRecords(reading, evidence.sample);
    reading.fit.support(recordsPass(evidence.sample, layout.recordSize, fillsSlotsInOrder), 2);
    return reading;
}

} // namespace

std::optional<Reading> probes::champSim(const Evidence& evidence)
{
    return probeLayout(evidence, {64, 16, 32});
}

std::optional<Reading> probes::champSimCloudSuite(const Evidence& evidence)
{
    return probeLayout(evidence, {96, 24, 56});
}

} // namespace cachescope
