#pragma once

#include "engine/features/programs/recording/frames.h"

namespace cachescope {

enum class ThreadId : std::uint32_t {};

/// Tracks which thread runs, while the frames are decoded in order. A turn is a stretch in which one thread runs.
class ThreadTurns
{
public:
    /// Queues the turns that start in the next frame of references.
    void expect(const PackedFrame& frame);
    /// Starts the turns that are due before the frame's `run`-th run.
    void advanceTo(std::uint64_t run);
    /// The run at which the next turn starts, or UINT64_MAX.
    std::uint64_t nextStart() const { return m_started < m_turns.size() ? m_turns[m_started].run : UINT64_MAX; }
    /// A program that is executed starts in thread 0.
    void enterImage(std::size_t image);

    ThreadId running() const { return m_running; }
    /// How many turns came before the current one. It is 0 while a program has had only one thread.
    std::uint64_t turn() const { return m_turn; }

private:
    struct Turn
    {
        std::uint64_t run;
        ThreadId thread;
    };

    FrameUnpacker m_unpacker;
    std::vector<Turn> m_turns;
    std::size_t m_started = 0;
    std::size_t m_image = 0;
    ThreadId m_running{};
    std::uint64_t m_turn = 0;
};

} // namespace cachescope
