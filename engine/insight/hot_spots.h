#pragma once

#include "engine/trace/excerpt.h"

namespace cachescope {

struct HotKey
{
    KeyId id = 0;
    std::string name;
    std::uint64_t accesses = 0;
    std::uint64_t misses = 0;

    double missRate() const { return static_cast<double>(misses) / static_cast<double>(accesses); }
};

enum class HotOrder : std::uint8_t { ByMisses, ByAccesses };

/// Each key's counted accesses and LRU misses.
class KeyCounts
{
public:
    KeyCounts(const Excerpt& excerpt, Capacity capacity, const std::stop_token& stop);

    /// Ties go to the other count, then to the key that the trace used first.
    std::vector<HotKey> top(std::size_t count, HotOrder order) const;
    /// The top keys of both orders, most misses first.
    std::vector<HotKey> topOfBoth(std::size_t count) const;
    std::uint64_t allMisses() const;

private:
    struct Counts
    {
        std::uint32_t accesses;
        std::uint32_t misses;
    };

    std::shared_ptr<const Trace> m_trace;
    Column<Counts> m_counts;
};

} // namespace cachescope
