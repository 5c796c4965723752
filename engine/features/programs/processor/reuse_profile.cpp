#include "engine/features/programs/processor/reuse_profile.h"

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
    std::vector<KeyId> ids;
    std::vector<Distance> distances;
    ReuseCounter counter(replay.origins(), onlyRowsOf);
    feed.run(replay, "Measuring each line's reuse", stop, [&](const FirstLevelFeed::Batch& batch) {
        const std::span<const LineTouch> touches = batch.touches;
        if (touches.empty())
            return;
        ids.resize(touches.size());
        distances.resize(touches.size());
        std::transform(touches.begin(), touches.end(), ids.begin(), [](LineTouch touch) { return touch.id; });
        method->measure(ids, batch.idCount, distances.data());
        counter.prepare();
        for (std::size_t at = 0; at < touches.size() && batch.isCounted; ++at) {
            // A reference over two lines counts once, with the longer distance.
            Distance distance = distances[at];
            if (at + 1 < touches.size() && touches[at + 1].reference == touches[at].reference)
                distance = std::max(distance, distances[++at]);
            counter.count(batch.references[touches[at].reference].origin, distance);
        }
    });

    replay.findFunctions();
    ReuseProfile profile{feed.rules.dataLine, {}, {}};
    counter.addTo(profile, range.scale());
    return profile;
}

} // namespace cachescope
