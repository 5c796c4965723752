#pragma once

#include "engine/core/column.h"
#include "engine/reading/trace/access_batch.h"
#include "engine/reading/trace/sampling.h"

#include <array>
#include <bit>
#include <functional>
#include <unordered_map>
#include <vector>

namespace cachescope {

/// The number of accesses since the last one to the same key, this one included.
class ReuseTimer
{
public:
    /// 0 marks a first use. The result lasts until the next call.
    std::span<const std::uint64_t> measure(std::span<const KeyId> ids, std::size_t keyCount);

private:
    Column<std::uint64_t> m_lastUse;
    std::uint64_t m_now = 0;
    std::vector<std::uint64_t> m_times;
};

/// Bin 0 holds the value 0, and bin k those from 2^(k-1) to 2^k - 1.
using OctaveCounts = std::array<std::uint64_t, 65>;

constexpr std::size_t octaveOf(std::uint64_t value)
{
    return static_cast<std::size_t>(std::bit_width(value));
}

constexpr std::uint64_t octaveStart(std::size_t octave)
{
    return octave == 0 ? 0 : std::uint64_t{1} << (octave - 1);
}

class ReuseTimeCounter
{
public:
    void add(const AccessBatch& batch);
    /// The reuse times by octave, without the first uses. Those of a sample are scaled up to the whole trace.
    OctaveCounts counts(Sampling sampling) const;

private:
    ReuseTimer m_timer;
    /// Several sets of counts, since incrementing the same one again and again stalls the CPU.
    std::array<OctaveCounts, 4> m_counts{};
};

/// Counts each value exactly: small ones in an array, the rare large ones in a map.
class ExactHistogram
{
public:
    /// Values below `arrayLimit` go to the array.
    void add(std::span<const std::uint64_t> values, std::uint64_t arrayLimit);
    /// Ascending, and only values that occurred.
    void forEach(const std::function<void(std::uint64_t value, std::uint64_t count)>& visit);

private:
    Column<std::uint64_t> m_small;
    std::unordered_map<std::uint64_t, std::uint64_t> m_large;
};

} // namespace cachescope
