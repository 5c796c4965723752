#include "engine/features/programs/processor/reuse_profile.h"

#include "engine/features/programs/recording/replay.h"
#include "engine/locality/distance_method.h"
#include "engine/locality/reuse_time.h"

#include <numeric>

namespace cachescope {
namespace {

/// No distance is that long.
constexpr std::size_t firstUseOctave = octaveOf(firstUse);
using OriginReuses = std::array<std::uint64_t, firstUseOctave + 1>;
constexpr OriginReuses noReuses{};

LineReuses trimmed(const OriginReuses& counts)
{
    LineReuses reuses{{counts.begin(), counts.end() - 1}, counts.back()};
    while (!reuses.byOctave.empty() && reuses.byOctave.back() == 0)
        reuses.byOctave.pop_back();
    return reuses;
}

} // namespace

std::uint64_t LineReuses::references() const
{
    return std::accumulate(byOctave.begin(), byOctave.end(), firstUses);
}

LineReuses& LineReuses::operator+=(const LineReuses& other)
{
    byOctave.resize(std::max(byOctave.size(), other.byOctave.size()));
    for (std::size_t octave = 0; octave < other.byOctave.size(); ++octave)
        byOctave[octave] += other.byOctave[octave];
    firstUses += other.firstUses;
    return *this;
}

ReuseProfile reuseProfileOf(const ReferenceRange& range, const FirstLevelFeed& feed, const std::stop_token& stop)
{
    Replay replay(range, Detail::Variables, feed.thinning());
    const Origins& origins = replay.origins();
    const auto method = makeFastMethod();
    std::vector<KeyId> ids;
    std::vector<Distance> distances;
    Column<OriginReuses> byOrigin;
    feed.run(replay, stop, [&](const FirstLevelFeed::Batch& batch) {
        const std::span<const LineTouch> touches = batch.touches;
        if (touches.empty())
            return;
        ids.resize(touches.size());
        distances.resize(touches.size());
        std::transform(touches.begin(), touches.end(), ids.begin(), [](LineTouch touch) { return touch.id; });
        method->measure(ids, batch.idCount, distances.data());
        byOrigin.growTo(origins.size());
        for (std::size_t at = 0; at < touches.size() && batch.isCounted; ++at) {
            // A reference over two lines counts once, with the longer distance.
            Distance distance = distances[at];
            if (at + 1 < touches.size() && touches[at + 1].reference == touches[at].reference)
                distance = std::max(distance, distances[++at]);
            ++byOrigin[batch.references[touches[at].reference].origin][octaveOf(distance)];
        }
    });

    ReuseProfile profile{feed.rules.dataLine, {}, {}};
    for (const Grouping grouping : allGroupings) {
        const Culprits culprits = Culprits::of(origins, grouping);
        for (OriginId origin = 0; origin < byOrigin.size(); ++origin) {
            if (byOrigin[origin] == noReuses)
                continue;
            const LineReuses reuses = trimmed(byOrigin[origin]);
            profile.byCulprit[culprits.all[culprits.indexByOrigin[origin]]] += reuses;
            if (grouping == Grouping::Line)
                profile.all += reuses;
        }
    }
    return profile;
}

} // namespace cachescope
