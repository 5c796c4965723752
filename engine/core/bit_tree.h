#pragma once

#include "engine/core/column.h"

#include <array>
#include <bit>
#include <cstdint>

namespace cachescope {

/// A set of positions as a 64-way tree of bits, with fast search for the nearest member below.
class BitTree
{
public:
    static constexpr std::size_t none = SIZE_MAX;

    explicit BitTree(std::size_t positions = 0) { reset(positions); }

    /// Empties the set, and makes room for members below `positions`.
    void reset(std::size_t positions)
    {
        std::size_t words = positions;
        std::size_t total = 0;
        m_depth = 0;
        do {
            words = words / 64 + 1;
            m_levelStart[m_depth++] = total;
            total += words;
        } while (words > 1);
        std::fill_n(m_words.data(), std::min(total, m_words.size()), 0);
        m_words.growTo(total);
    }

    bool contains(std::size_t position) const { return (m_words[position / 64] >> position % 64 & 1U) != 0; }
    void prefetch(std::size_t position) const { m_words.prefetch(position / 64); }

    void insert(std::size_t position)
    {
        for (std::size_t level = 0; level < m_depth; ++level, position /= 64) {
            std::uint64_t& word = m_words[m_levelStart[level] + position / 64];
            const bool wasOccupied = word != 0;
            word |= std::uint64_t{1} << position % 64;
            if (wasOccupied)
                return;
        }
    }

    void erase(std::size_t position)
    {
        for (std::size_t level = 0; level < m_depth; ++level, position /= 64) {
            std::uint64_t& word = m_words[m_levelStart[level] + position / 64];
            word &= ~(std::uint64_t{1} << position % 64);
            if (word != 0)
                return;
        }
    }

    /// The largest member that is at most `position`, or none.
    std::size_t atOrBelow(std::size_t position) const
    {
        std::uint64_t word = m_words[position / 64] & (~std::uint64_t{0} >> (63 - position % 64));
        std::size_t level = 0;
        for (position /= 64; word == 0; position /= 64) {
            if (++level == m_depth)
                return none;
            word = m_words[m_levelStart[level] + position / 64] & ((std::uint64_t{1} << position % 64) - 1);
        }
        position = position * 64 + highestBit(word);
        while (level-- > 0)
            position = position * 64 + highestBit(m_words[m_levelStart[level] + position]);
        return position;
    }

private:
    static std::size_t highestBit(std::uint64_t word) { return static_cast<std::size_t>(63 ^ __builtin_clzll(word)); }

    Column<std::uint64_t> m_words;
    std::array<std::size_t, 8> m_levelStart{};
    std::size_t m_depth = 0;
};

} // namespace cachescope
