#pragma once

#include "engine/features/programs/recording/symbols.h"
#include "engine/features/programs/recording/thread_turns.h"

namespace cachescope {

/// Follows each thread's calls, to know which line of the program's own code has called the library code that runs.
/// A frame is known by where its return address lies on the stack, so one that an exception or a longjmp has left goes
/// at the next call or return.
class CallStacks
{
public:
    void switchTo(ThreadId thread)
    {
        m_running = &m_stacks[static_cast<std::size_t>(thread) % m_stacks.size()];
        if (std::exchange(m_running->thread, thread) != thread)
            m_running->frames.clear();
    }

    /// The innermost own line among the calls in progress, or none.
    PlaceId ownCaller() const { return m_running->frames.empty() ? PlaceId() : m_running->frames.back().ownCaller; }

    /// `ownPlace` is that of the calling instruction, and none for library code.
    void call(std::uint64_t slot, PlaceId ownPlace)
    {
        leave(slot);
        const Frame frame{slot, ownPlace == PlaceId() ? ownCaller() : ownPlace};
        if (m_running->frames.size() == deepest)
            m_running->frames.pop_back();
        m_running->frames.push_back(frame);
    }

    void leave(std::uint64_t slot)
    {
        while (!m_running->frames.empty() && m_running->frames.back().slot <= slot)
            m_running->frames.pop_back();
    }

private:
    /// Both bound the memory. Valgrind runs at most 500 threads at once, and only the innermost frames matter.
    static constexpr std::size_t mostThreads = 1024;
    static constexpr std::size_t deepest = 4096;

    struct Frame
    {
        std::uint64_t slot;
        PlaceId ownCaller;
    };

    struct Stack
    {
        ThreadId thread{};
        std::vector<Frame> frames;
    };

    std::vector<Stack> m_stacks{mostThreads};
    Stack* m_running = m_stacks.data();
};

} // namespace cachescope
