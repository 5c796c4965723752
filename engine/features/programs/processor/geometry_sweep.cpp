// Hill and Smith, "Evaluating Associativity in CPU Caches", 1989. With W ways, a line hits if it is among the first W
// of its set's LRU list. A line at the front of its list is also at the front with twice the sets, so its touch can be
// skipped for all larger numbers of sets.

#include "engine/features/programs/processor/geometry_sweep.h"

#include "engine/core/column.h"
#include "engine/core/dispatch.h"
#include "engine/core/relay.h"
#include "engine/features/programs/recording/replay.h"

namespace cachescope {
namespace {

constexpr std::size_t listLength = GeometrySweep::mostWays;

/// The lists are shared out among threads in stages. Each begins at 2^k sets for one of these k.
constexpr std::array<std::size_t, 6> stageBounds{0, 2, 5, 9, 14, GeometrySweep::mostSetBits + 1};
constexpr std::size_t relayedTouches = 16384;

struct RelayedTouches
{
    std::vector<LineTouch> touches;
    bool isCounted = true;
};

/// References by their place in the list, counted from its far end: 0 is absent, and `listLength` in front.
using PlaceCounts = std::array<std::uint64_t, listLength + 1>;

/// Moves each line to the front of its set's list, with no branch. Moves the touches whose line was not in front to the
/// start of `touches`, and returns their number.
CACHESCOPE_HOT_LOOP std::size_t touchLists(KeyId* lists, std::uint32_t setMask, LineTouch* touches, std::size_t count,
                                           std::uint64_t* places) noexcept
{
    using Lanes [[gnu::vector_size(32), gnu::aligned(4), gnu::may_alias]] = std::int32_t;
    constexpr std::size_t parts = listLength / 8;
    constexpr Lanes frontPlaces{32, 31, 30, 29, 28, 27, 26, 25};
    std::size_t kept = 0;
    std::uint32_t lastReference = UINT32_MAX;
    std::uint32_t lastPlace = listLength;
    for (const LineTouch touch : std::span(touches, count)) {
        auto* list = reinterpret_cast<Lanes*>(lists + (touch.setBits & setMask) * listLength);
        Lanes before = Lanes{} + static_cast<std::int32_t>(touch.id);
        Lanes found{};
#pragma GCC unroll 4
        for (std::size_t part = 0; part < parts; ++part)
            found |= (list[part] == before) & (frontPlaces - static_cast<std::int32_t>(8 * part));
        found |= __builtin_shufflevector(found, found, 4, 5, 6, 7, 0, 1, 2, 3);
        found |= __builtin_shufflevector(found, found, 2, 3, 0, 1, 6, 7, 4, 5);
        found |= __builtin_shufflevector(found, found, 1, 0, 3, 2, 5, 4, 7, 6);
#pragma GCC unroll 4
        for (std::size_t part = 0; part < parts; ++part) {
            const Lanes old = list[part];
            const Lanes shifted = __builtin_shufflevector(before, old, 7, 8, 9, 10, 11, 12, 13, 14);
            list[part] = frontPlaces - static_cast<std::int32_t>(8 * part) < found ? old : shifted;
            before = old;
        }
        auto place = static_cast<std::uint32_t>(found[0]);
        touches[kept] = touch;
        kept += place == listLength ? 0 : 1;
        // A reference over two lines counts once, at the worse of their places.
        if (std::exchange(lastReference, touch.reference) == touch.reference) [[unlikely]] {
            --places[lastPlace];
            place = std::min(place, lastPlace);
        }
        ++places[place];
        lastPlace = place;
    }
    return kept;
}

/// Drops each touch of the same line as the touch before, which hits in every geometry. Returns how many are left.
std::size_t dropRepeats(std::span<LineTouch> touches, KeyId& lastId)
{
    std::size_t kept = 0;
    KeyId before = lastId;
    for (const LineTouch touch : touches) {
        touches[kept] = touch;
        kept += std::exchange(before, touch.id) == touch.id ? 0 : 1;
    }
    lastId = before;
    return kept;
}

} // namespace

GeometrySweep sweepGeometries(const ReferenceRange& range, const FirstLevelFeed& feed, const std::stop_token& stop)
{
    GeometrySweep sweep{feed.rules.dataLine};
    // The lists of 2^k sets start at list number 2^k.
    Column<KeyId> lists((std::size_t{2} << GeometrySweep::mostSetBits) * listLength);
    std::array<PlaceCounts, GeometrySweep::mostSetBits + 1> places{};
    std::vector<Relay<RelayedTouches>::Stage> stages;
    for (std::size_t stage = 0; stage + 1 < stageBounds.size(); ++stage) {
        stages.emplace_back([&, stage](RelayedTouches& batch) {
            PlaceCounts warmup{};
            for (std::size_t bits = stageBounds[stage]; bits < stageBounds[stage + 1]; ++bits)
                batch.touches.resize(touchLists(lists.data() + (listLength << bits), (1U << bits) - 1,
                                                batch.touches.data(), batch.touches.size(),
                                                (batch.isCounted ? places[bits] : warmup).data()));
            if (stageBounds[stage + 1] == places.size())
                batch.touches.clear();
        });
    }
    Relay<RelayedTouches> relay(std::move(stages));
    KeyId lastId = 0;
    std::uint32_t referencesBefore = 0;
    Replay replay(range, Detail::Kinds, feed.thinning());
    feed.run(replay, "Trying every size and number of ways", stop, [&](const FirstLevelFeed::Batch& batch) {
        sweep.references += batch.isCounted ? batch.references.size() : 0;
        if (const RelayedTouches& last = relay.batch();
            last.touches.size() > relayedTouches || last.isCounted != batch.isCounted) {
            relay.send();
            referencesBefore = 0;
        }
        RelayedTouches& relayed = relay.batch();
        relayed.isCounted = batch.isCounted;
        const std::span left = batch.touches.first(dropRepeats(batch.touches, lastId));
        for (LineTouch& touch : left)
            touch.reference += referencesBefore;
        referencesBefore = left.empty() ? referencesBefore : left.back().reference + 1;
        relayed.touches.insert(relayed.touches.end(), left.begin(), left.end());
    });
    relay.sendLast();
    for (std::size_t bits = 0; bits < places.size(); ++bits) {
        std::uint64_t misses = 0;
        for (std::size_t place = 0; place < listLength; ++place)
            sweep.misses[bits][listLength - 1 - place] = misses += places[bits][place];
    }
    return sweep;
}

} // namespace cachescope
