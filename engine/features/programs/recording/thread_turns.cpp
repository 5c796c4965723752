#include "engine/features/programs/recording/thread_turns.h"

#include <utility>

namespace cachescope {

void ThreadTurns::expect(const PackedFrame& frame)
{
    // The recorder's frames have room for fewer.
    constexpr std::size_t mostTurnsInFrame = 1U << 18U;

    advanceTo(UINT64_MAX);
    m_turns.clear();
    m_started = 0;
    std::uint64_t run = 0;
    for (NumberReader reader(m_unpacker.unpack(frame)); reader.hasMore();) {
        if (m_turns.size() == mostTurnsInFrame)
            refuseDamagedRecording();
        run += reader.atMost(UINT32_MAX);
        m_turns.push_back({run, static_cast<ThreadId>(reader.atMost(UINT32_MAX))});
    }
}

void ThreadTurns::advanceTo(std::uint64_t run)
{
    for (; m_started < m_turns.size() && m_turns[m_started].run <= run; ++m_started) {
        m_running = m_turns[m_started].thread;
        ++m_turn;
    }
}

void ThreadTurns::enterImage(std::size_t image)
{
    if (std::exchange(m_image, image) != image)
        m_running = {};
}

} // namespace cachescope
