#pragma once

#include "engine/features/hot_spots/key_groups.h"
#include "engine/session/results/csv_table.h"

namespace cachescope {

/// How many keys of each order the hot-spot table lists, and so which keys can be companions.
inline constexpr std::size_t hotKeysListed = 200;

struct HotKey
{
    KeyId id = 0;
    std::string name;
    std::uint64_t accesses = 0;
    std::uint64_t misses = 0;

    double missRate() const { return static_cast<double>(misses) / static_cast<double>(accesses); }
};

enum class HotOrder : std::uint8_t { ByMisses, ByAccesses };

struct HotSpots
{
    Capacity capacity;
    std::vector<HotKey> keys;
    std::uint64_t allMisses = 0;
    /// All keys by group. Empty if an order was asked for.
    KeyGroup groups = {};

    double shareOfMisses(const HotKey& key) const { return shareOf({key.misses, 0}, {allMisses, 0}, Metric::Requests); }
};

/// The keys with most LRU misses or accesses.
struct HotSpotsOf
{
    using Answer = HotSpots;

    Scope scope;
    Capacity capacity;
    std::size_t count = hotKeysListed;
    /// Without an order, the answer has the top keys of both orders, most misses first.
    std::optional<HotOrder> order = {};
    Policy policy = lruPolicy();

    Work<Answer> prepare(Asker& asker) const;
    auto operator<=>(const HotSpotsOf&) const = default;
};

HotSpotsOf hotSpotsFor(const View& view, const ResolvedView& resolved);

/// The hot spots at capacity A.
extern const Topic hotSpotsTopic;

/// While the hot spots at a new capacity are computed, gives those at the capacity before. Null if there are none.
std::shared_ptr<const HotSpots> hotSpotsIn(const Subject& subject);
std::string hotSpotsCsv(const Scene& scene);
/// Each group is followed by its parts, one level deeper.
std::string hotGroupsCsv(const Scene& scene);

} // namespace cachescope
