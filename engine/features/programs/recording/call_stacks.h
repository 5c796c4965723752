#pragma once

#include "engine/features/programs/recording/thread_turns.h"

namespace cachescope {

/// Follows each thread's calls, and keeps one `Note` for each call in progress. A frame is known by its slot, which is
/// where its return address lies on the stack, so one that an exception or a longjmp has left goes at the next call or
/// return.
template <typename Note>
class CallStacks
{
public:
    void switchTo(ThreadId thread)
    {
        m_running = &m_stacks[static_cast<std::size_t>(thread) % m_stacks.size()];
        if (std::exchange(m_running->thread, thread) != thread)
            m_running->frames.clear();
    }

    /// That of the innermost call, or a blank one.
    Note innermost() const { return m_running->frames.empty() ? Note() : m_running->frames.back().note; }

    /// Call leave() with the same slot first.
    void call(std::uint64_t slot, Note note)
    {
        if (m_running->frames.size() == deepest)
            m_running->frames.pop_back();
        m_running->frames.push_back({slot, note});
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
        Note note;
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
