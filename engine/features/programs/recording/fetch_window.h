#pragma once

#include "engine/features/programs/recording/reference.h"

#include <span>
#include <vector>

namespace cachescope {

/// Which instruction fetches a decoder leaves out. Most fetches are from the same cache line as the fetch before. In a
/// cache that holds only instructions they hit and change nothing, so they need only be counted.
struct Thinning
{
    Bytes line{1};
    /// The simulation cuts a fetch longer than this short, so such a fetch may not load its last line.
    Bytes longest{0};
    /// Leaves out every fetch, and counts none.
    bool dropsAll = false;
    /// The shape of that cache, if the fetches of a loop's later rounds are to be left out too. See FetchWindow.
    std::uint32_t sets = 0;
    std::uint32_t ways = 0;
};

/// A stretch of execution whose code fits an LRU instruction cache all at once, with no set overfull. No line that the
/// stretch has fetched can be evicted within it. So a run that executes again is sure to hit, and changes only the
/// order of the lines, which one more fetch of each line can restore when the window closes.
class FetchWindow
{
public:
    static constexpr std::uint64_t largestCache = 1U << 16U;
    /// The most lines in a window, and the most runs.
    static constexpr std::size_t mostLines = 1024;

    explicit FetchWindow(const Thinning& thinning);

    /// Changes when the window closes, and is never 0.
    std::uint64_t number() const { return m_number; }
    /// Adds a run, given as its references. False if it does not fit; the window must then be closed.
    bool admit(std::uint32_t run, std::span<const Reference> references);

    /// The admitted runs. Before close(), the caller sorts them so that the one that executed last comes first.
    struct Run
    {
        std::uint32_t number = 0;
        std::uint32_t firstLine = 0;
        std::uint32_t lines = 0;
    };
    std::span<Run> runs() { return m_runs; }
    /// Writes a fetch of each line from `out` on, the least recently used first, and gives the end of those.
    Reference* restoreOrder(OriginId origin, Reference* out);
    void close();

private:
    /// The index in `m_lines` at which the line is, or has been put. Nothing if its set is full.
    std::optional<std::uint32_t> slotOf(std::uint64_t line);

    Thinning m_thinning;
    std::uint64_t m_number = 1;
    /// By set, and then by way.
    std::vector<std::uint64_t> m_lines;
    std::vector<std::uint8_t> m_isRestored;
    /// By set.
    std::vector<std::uint32_t> m_filled;
    std::vector<std::uint32_t> m_usedSlots;
    std::vector<Run> m_runs;
    /// The slots that each run touches, in order.
    std::vector<std::uint32_t> m_slotsOfRuns;
};

} // namespace cachescope
