#pragma once

#include "engine/core/column.h"
#include "engine/core/hashing.h"

#include <bit>

namespace cachescope {

/// A count-min sketch of four 4-bit counters a key, all in one cache line. All counters are halved whenever the uses
/// counted reach ten times `capacity`, so that the estimates follow recent popularity.
class FrequencySketch
{
public:
    explicit FrequencySketch(std::size_t capacity)
        : m_words(std::bit_ceil(std::max(capacity, wordsPerLine)))
        , m_period(10 * capacity)
    {
    }

    unsigned estimate(std::uint64_t key) const
    {
        const std::uint64_t hash = mixBits(key);
        std::uint64_t lowest = highestCount;
        for (unsigned row = 0; row < rows; ++row)
            lowest = std::min(lowest, m_words[wordOf(hash, row)] >> shiftOf(hash, row) & highestCount);
        return static_cast<unsigned>(lowest);
    }

    void add(std::uint64_t key)
    {
        const std::uint64_t hash = mixBits(key);
        for (unsigned row = 0; row < rows; ++row) {
            std::uint64_t& word = m_words[wordOf(hash, row)];
            const unsigned shift = shiftOf(hash, row);
            word += static_cast<std::uint64_t>((word >> shift & highestCount) != highestCount) << shift;
        }
        if (++m_uses == m_period) {
            for (std::uint64_t& word : m_words)
                word = word >> 1U & 0x7777777777777777U;
            m_uses /= 2;
        }
    }

private:
    static constexpr unsigned rows = 4;
    static constexpr std::size_t wordsPerLine = 8;
    static constexpr std::uint64_t highestCount = 15;

    std::size_t wordOf(std::uint64_t hash, unsigned row) const
    {
        return ((hash >> 20U) * wordsPerLine & (m_words.size() - 1)) + 2 * std::size_t{row} + (hash >> (16 + row) & 1U);
    }
    static unsigned shiftOf(std::uint64_t hash, unsigned row)
    {
        return 4 * static_cast<unsigned>(hash >> 4 * row & 15U);
    }

    Column<std::uint64_t> m_words;
    std::size_t m_period;
    std::size_t m_uses = 0;
};

} // namespace cachescope
