#pragma once

#include "engine/features/programs/recording/reference.h"

#include <bit>

namespace cachescope {

/// A bit for each byte of a cache line. In a line of over 64 bytes, a bit stands for a 64th of it.
using ByteMask = std::uint64_t;

/// Works out which lines a reference touches, and which bytes of them.
class ByteMasks
{
public:
    /// For a trace that gives no sizes.
    static constexpr std::uint32_t assumedSize = 8;

    /// A reference of more than `longest` bytes is shortened to that, which is at most a line.
    ByteMasks(Bytes line, Bytes longest)
        : m_line(line.count())
        , m_longest(longest.count())
        , m_lineShift(static_cast<unsigned>(std::countr_zero(m_line)))
        , m_bitShift(std::max(m_lineShift, 6U) - 6)
    {
    }

    /// Calls `visit(line, mask)` once, or twice if the reference reaches into a second line.
    template <typename Visit>
    [[gnu::always_inline]] void forEachLine(Reference reference, const Visit& visit) const
    {
        const std::uint64_t line = reference.address >> m_lineShift;
        const std::uint64_t first = reference.address & (m_line - 1);
        const std::uint64_t end = reference.size() == 0 ? std::min(first + assumedSize, m_line)
                                                        : first + std::min<std::uint64_t>(reference.size(), m_longest);
        visit(line, maskOf(first, std::min(end, m_line)));
        if (end > m_line) [[unlikely]]
            visit(line + 1, maskOf(0, end - m_line));
    }

    Bytes bytesIn(ByteMask mask) const { return Bytes(static_cast<std::uint64_t>(std::popcount(mask)) << m_bitShift); }

private:
    ByteMask maskOf(std::uint64_t first, std::uint64_t end) const
    {
        return UINT64_MAX << (first >> m_bitShift) & UINT64_MAX >> (63 - ((end - 1) >> m_bitShift));
    }

    std::uint64_t m_line;
    std::uint64_t m_longest;
    unsigned m_lineShift;
    unsigned m_bitShift;
};

} // namespace cachescope
