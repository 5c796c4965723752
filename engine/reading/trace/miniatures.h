#pragma once

#include "engine/reading/trace/excerpt.h"

#include <array>

namespace cachescope {

/// Small traces that behave like a long one. Level k has the accesses to one key in 4^k, for caches scaled down as far.
/// Where those are too many, it has evenly spaced stretches of them. Stretches of commands would lose writes and
/// times, so a trace of commands has only the levels that fit whole. A copy is cheap, and shares nothing that changes.
class Miniatures
{
public:
    static constexpr std::size_t levels = 9;
    /// The most accesses or commands in a level.
    static constexpr std::size_t budget = 1U << 18U;

    static Miniatures of(const Excerpt& excerpt, const std::stop_token& stop);

    void add(const AccessBatch& batch);

    /// The level to simulate a cache of that many keys on: the first that is whole, unless a smaller one would leave
    /// the cache too few keys.
    std::size_t levelFor(std::uint64_t keys) const;

    /// A level as a sampled trace of its own. Without `sizes`, an object has the largest size that the level has seen.
    Excerpt excerpt(std::size_t level, const TraceInfo& info, const ObjectSizes* sizes) const;

private:
    struct Stretch
    {
        std::vector<KeyId> ids;
        std::vector<std::uint64_t> sizes;
        /// For a trace of commands: a command and a database for every id.
        std::vector<KeyCommand> commands;
        std::vector<std::uint16_t> databases;
    };

    struct Level
    {
        std::vector<std::shared_ptr<const Stretch>> closed;
        Stretch open;
        /// One stretch in this many is kept. It is 0 once a level of commands is given up.
        std::uint64_t stride = 1;
        std::uint64_t seen = 0;
    };

    /// `places` are the indexes in the batch of the accesses that belong to the level.
    static void addTo(Level& level, const AccessBatch& batch, std::span<const std::uint32_t> places);
    static void close(Level& level);

    std::array<Level, levels> m_levels;
};

} // namespace cachescope
