#pragma once

#include "engine/features/programs/recording/frames.h"
#include "engine/reading/records/record_batch.h"

#include <functional>
#include <map>

namespace cachescope {

/// Encodes the records of any memory trace as WirePlain frames. These have no definitions or symbols: a data reference
/// is attributed to the instruction fetched before it.
class PlainEncoder
{
public:
    using Output = std::function<void(const WireHeader&, std::string_view payload)>;

    explicit PlainEncoder(Output output);

    void add(const RecordBatch& records);
    void flush();

private:
    void startFrame();
    std::uint64_t baseOf(std::string_view space);

    Output m_output;
    WireHeader m_header{};
    std::vector<std::uint8_t> m_events;
    std::vector<std::uint8_t> m_differences;
    std::size_t m_eventsSize = 0;
    std::size_t m_differencesSize = 0;
    std::uint64_t m_instruction = 0;
    std::vector<std::uint64_t> m_lastAddresses;
    std::map<std::string, std::uint64_t, std::less<>> m_spaces;
};

} // namespace cachescope
