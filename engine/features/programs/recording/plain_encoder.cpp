#include "engine/features/programs/recording/plain_encoder.h"

#include "engine/features/programs/recording/definitions.h"

namespace cachescope {
namespace {

constexpr std::size_t plainStreamSize = 192U << 10U;

constexpr auto wireOfOps = [] {
    std::array<std::uint8_t, 8> table{};
    for (std::uint8_t op = 0; op < WireOpCount; ++op)
        table[static_cast<std::size_t>(opsOfWire[op])] = op;
    return table;
}();

} // namespace

PlainEncoder::PlainEncoder(Output output)
    : m_output(std::move(output))
    , m_events(plainStreamSize + WireLongestNumber)
    , m_differences(plainStreamSize + WireLongestNumber)
{
    startFrame();
}

void PlainEncoder::startFrame()
{
    m_header = {WirePlain, 0, {}};
    m_lastAddresses.assign(WireSlots + 1, 0);
    m_eventsSize = 0;
    m_differencesSize = static_cast<std::size_t>(wirePut(m_differences.data(), m_instruction) - m_differences.data());
}

/// The offset that keeps the addresses of one process, named by `space`, apart from those of the others.
std::uint64_t PlainEncoder::baseOf(std::string_view space)
{
    auto found = m_spaces.find(space);
    if (found == m_spaces.end())
        found = m_spaces.emplace(space, std::uint64_t{m_spaces.size()} << Definitions::addressBits).first;
    return found->second;
}

void PlainEncoder::add(const RecordBatch& records)
{
    std::uint32_t name = 0;
    std::uint64_t base = 0;
    const Record* record = records.begin();
    for (unsigned copies = 0; record != records.end();) {
        // Locals, since the compiler must assume that writing through a byte pointer could change any member.
        std::uint8_t* events = m_events.data() + m_eventsSize;
        std::uint8_t* differences = m_differences.data() + m_differencesSize;
        std::uint64_t* lastAddresses = m_lastAddresses.data();
        std::uint64_t instruction = m_instruction;
        std::size_t room = (plainStreamSize - std::max(m_eventsSize, m_differencesSize)) / WireLongestNumber;
        for (const Record* end = records.end(); room > 0 && record != end; --room) {
            if (record->ops == Ops::None) [[unlikely]] {
                ++record;
                continue;
            }
            if (record->name != name) [[unlikely]] {
                name = record->name;
                base = baseOf(records.name(name));
            }
            const std::uint64_t address = base + record->key;
            const unsigned op = wireOfOps[static_cast<std::size_t>(record->ops)];
            std::uint64_t& last = lastAddresses[op == WireFetch ? std::uint64_t{WireSlots} : instruction % WireSlots];
            events = wirePut(events, record->size << 2U | op);
            differences = wirePut(differences, wireFold(address - std::exchange(last, address)));
            instruction = op == WireFetch ? address : instruction;
            ++m_header.counts[op];
            if (++copies == record->repeats) [[likely]] {
                copies = 0;
                ++record;
            }
        }
        m_eventsSize = static_cast<std::size_t>(events - m_events.data());
        m_differencesSize = static_cast<std::size_t>(differences - m_differences.data());
        m_instruction = instruction;
        if (std::max(m_eventsSize, m_differencesSize) > plainStreamSize * 7 / 8)
            flush();
    }
}

void PlainEncoder::flush()
{
    if (m_eventsSize == 0)
        return;
    const FrameStreams streams{{reinterpret_cast<const char*>(m_events.data()), m_eventsSize},
                               {reinterpret_cast<const char*>(m_differences.data()), m_differencesSize}};
    m_output(m_header, streams.payload());
    startFrame();
}

} // namespace cachescope
