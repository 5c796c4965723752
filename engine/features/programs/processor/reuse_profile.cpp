#include "engine/features/programs/processor/reuse_profile.h"

#include "engine/core/relay.h"
#include "engine/features/programs/processor/miss_profile.h"
#include "engine/features/programs/recording/replay.h"
#include "engine/locality/distance_method.h"
#include "engine/locality/reuse_time.h"

#include <numeric>

namespace cachescope {
namespace {

/// A histogram's last element counts first uses, since no real distance is long enough to fall there.
constexpr std::size_t firstUseOctave = octaveOf(firstUse);
using OriginReuses = std::array<std::uint64_t, firstUseOctave + 1>;

LineReuses trimmed(OriginReuses counts, double scale)
{
    for (std::uint64_t& count : counts)
        count = scale == 1 ? count : static_cast<std::uint64_t>(static_cast<double>(count) * scale);
    LineReuses reuses{{counts.begin(), counts.end() - 1}, counts.back()};
    while (!reuses.byOctave.empty() && reuses.byOctave.back() == 0)
        reuses.byOctave.pop_back();
    return reuses;
}

/// Line touches on their way through the measuring of distances.
struct Touches
{
    static constexpr std::size_t relayed = 16384;
    /// In place of an origin, for the second line of a reference.
    static constexpr OriginId sameReference = UINT32_MAX;

    std::vector<KeyId> ids;
    std::vector<OriginId> origins;
    std::vector<Distance> distances;
    std::size_t idCount = 0;
    bool isCounted = true;

    void append(const FirstLevelFeed::Batch& batch)
    {
        std::size_t at = ids.size();
        ids.resize(at + batch.touches.size());
        origins.resize(ids.size());
        std::uint32_t last = UINT32_MAX;
        for (const LineTouch touch : batch.touches) {
            ids[at] = touch.id;
            origins[at++] = std::exchange(last, touch.reference) == touch.reference
                                ? sameReference
                                : batch.references[touch.reference].origin;
        }
        idCount = batch.idCount;
        isCounted = batch.isCounted;
    }
};

/// Counts reuses by origin, and makes a histogram only when one is first needed.
class ReuseCounter
{
public:
    ReuseCounter(const Origins& origins, const MissProfile* onlyRowsOf)
        : m_origins(origins)
        , m_onlyRowsOf(onlyRowsOf)
    {
    }

    /// Makes room for the origins that the replay has met so far.
    void prepare() { m_slots.growTo(m_origins.size()); }

    void count(OriginId origin, Distance distance)
    {
        if (m_slots[origin] == noSlot) [[unlikely]]
            m_slots[origin] = newSlot(origin);
        ++m_histograms[m_slots[origin]][octaveOf(distance)];
    }

    /// Each count is multiplied by `scale`.
    void addTo(ReuseProfile& profile, double scale) const
    {
        profile.all = trimmed(m_histograms[sharedSlot], scale);
        for (OriginId origin = 0; origin < m_slots.size(); ++origin) {
            if (m_slots[origin] <= sharedSlot)
                continue;
            const LineReuses reuses = trimmed(m_histograms[m_slots[origin]], scale);
            profile.all += reuses;
            for (const Grouping grouping : allGroupings) {
                if (std::optional<Culprit> culprit = wantedCulprit(origin, grouping))
                    profile.byCulprit[std::move(*culprit)] += reuses;
            }
        }
    }

private:
    static constexpr std::uint32_t noSlot = 0;
    /// For all the origins that have no wanted culprit.
    static constexpr std::uint32_t sharedSlot = 1;

    std::optional<Culprit> wantedCulprit(OriginId origin, Grouping grouping) const
    {
        Culprit culprit = culpritOf(m_origins[origin], m_origins.symbols(), grouping);
        return !m_onlyRowsOf || m_onlyRowsOf->find(culprit) ? std::optional(std::move(culprit)) : std::nullopt;
    }

    std::uint32_t newSlot(OriginId origin)
    {
        if (std::none_of(allGroupings.begin(), allGroupings.end(),
                         [&](Grouping grouping) { return wantedCulprit(origin, grouping).has_value(); }))
            return sharedSlot;
        m_histograms.growTo(m_histograms.size() + 1);
        return static_cast<std::uint32_t>(m_histograms.size() - 1);
    }

    const Origins& m_origins;
    const MissProfile* m_onlyRowsOf;
    /// By origin: its place in `m_histograms`.
    Column<std::uint32_t> m_slots;
    Column<OriginReuses> m_histograms{sharedSlot + 1};
};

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

ReuseProfile reuseProfileOf(const ReferenceRange& range, const FirstLevelFeed& feed, const std::stop_token& stop,
                            const MissProfile* onlyRowsOf)
{
    Replay replay(range, Detail::Variables, feed.thinning());
    const auto method = makeFastMethod();
    ReuseCounter counter(replay.origins(), onlyRowsOf);
    Relay<Touches> relay({[&](Touches& touches) {
        touches.distances.resize(touches.ids.size());
        method->measure(touches.ids, touches.idCount, touches.distances.data());
    }});
    // The counter reads the origins, which this thread adds to. So it counts a batch here, when that comes round again.
    const auto countMeasured = [&](Touches& touches) {
        counter.prepare();
        for (std::size_t at = 0; at < touches.ids.size() && touches.isCounted; ++at) {
            const OriginId origin = touches.origins[at];
            Distance distance = touches.distances[at];
            // A reference over two lines counts once, with the longer distance.
            if (at + 1 < touches.ids.size() && touches.origins[at + 1] == Touches::sameReference)
                distance = std::max(distance, touches.distances[++at]);
            counter.count(origin, distance);
        }
        touches.ids.clear();
        touches.origins.clear();
    };
    feed.run(replay, "Measuring each line's reuse", stop, [&](const FirstLevelFeed::Batch& batch) {
        if (relay.batch().ids.size() > Touches::relayed || relay.batch().isCounted != batch.isCounted) {
            relay.send();
            countMeasured(relay.batch());
        }
        relay.batch().append(batch);
    });
    for (std::size_t batch = 0; batch < Relay<Touches>::batches; ++batch) {
        relay.sendLast();
        countMeasured(relay.batch());
    }

    replay.findFunctions();
    ReuseProfile profile{feed.rules.dataLine, {}, {}};
    counter.addTo(profile, range.scale());
    return profile;
}

} // namespace cachescope
