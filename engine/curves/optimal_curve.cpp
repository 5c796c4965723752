#include "engine/curves/optimal_curve.h"

#include "engine/core/dispatch.h"
#include "engine/core/resources.h"
#include "engine/curves/band_solver.h"
#include "engine/curves/lru_profile.h"
#include "engine/policies/structures/slot_schedule.h"

#include <bit>

namespace cachescope {

/// The reuses that hit at one capacity, other than immediate repeats. Each sets a bit in `begins` at the position after
/// the earlier use, and a bit in `ends` at the position of the later one.
struct OptimalCurveBuilder::HitSet
{
    struct Word
    {
        std::uint64_t begins;
        std::uint64_t ends;
    };

    std::uint64_t capacity = 0;
    std::uint64_t size = 0;
    Tally misses;
    Column<Word> words;
};

namespace {

using HitSet = OptimalCurveBuilder::HitSet;
using Band = OptimalCurveBuilder::Band;
using Step = OptimalCurveBuilder::Step;

constexpr std::uint64_t unchanged = UINT64_MAX;
constexpr std::uint64_t bandBytesPerReuse = 72;

constexpr std::uint64_t bitAt(std::uint64_t position)
{
    return std::uint64_t{1} << position % 64;
}

std::shared_ptr<const HitSet> hitsAt(const Excerpt& excerpt, std::uint64_t capacity, const std::stop_token& stop)
{
    const Trace& trace = *excerpt.trace;
    const Column<std::uint32_t>& previous = trace.previousUses(stop);
    const std::size_t words = excerpt.range.end / 64 + 1;
    auto set =
        std::make_shared<HitSet>(HitSet{capacity, 0, {}, Column<HitSet::Word>(words, AccessPattern::Sequential)});
    SlotSchedule schedule(capacity - 1, excerpt.range.end);
    trace.forEachPiece(excerpt.range, stop, [&](AccessRange piece, std::span<const KeyId> ids) {
        std::uint64_t size = 0;
        Tally misses;
        for (std::uint64_t at = piece.begin; at < piece.end; ++at) {
            schedule.prefetch(previous[std::min(at + prefetchDistance, piece.end - 1)]);
            const std::uint64_t begin = previous[at];
            const bool isReuse = begin > excerpt.range.begin;
            if (isReuse && begin == at)
                continue;
            if (isReuse && schedule.reserve(begin, at)) {
                set->words[begin / 64].begins |= bitAt(begin);
                set->words[at / 64].ends |= bitAt(at);
                ++size;
            } else if (at >= excerpt.countFrom) {
                misses += {1, (*excerpt.sizes)[ids[at - piece.begin]]};
            }
        }
        set->size += size;
        set->misses += misses;
        previous.pageOut(piece.begin, piece.end);
    });
    set->words.pageOut(0, words);
    return set;
}

/// Builds the part of a BandProblem that lies in `words` of the hit sets. The band's reuses are those in `high` and not
/// in `low`, and each of their end points starts a point of the problem. `pointsBefore` counts the points before each
/// word. `held` is the number of slots that the hits of `low` hold at the start, and the result is that number at the
/// end.
CACHESCOPE_HOT_LOOP std::uint32_t extractWords(const HitSet& low, const HitSet& high, const std::uint32_t* previous,
                                               AccessRange words, std::uint32_t* pointsBefore, std::uint32_t held,
                                               std::uint32_t* loads, Reuse*& reuses) noexcept
{
    const auto endPoints = [&](std::size_t word) {
        return (high.words[word].begins ^ low.words[word].begins) | (high.words[word].ends ^ low.words[word].ends);
    };
    const auto pointAt = [&](std::uint64_t position) {
        const std::uint64_t upToHere = endPoints(position / 64) << (63 - position % 64);
        return pointsBefore[position / 64] + static_cast<std::uint32_t>(std::popcount(upToHere));
    };
    for (std::size_t word = words.begin; word < words.end; ++word) {
        std::uint32_t point = pointsBefore[word];
        std::uint32_t peak = loads[point];
        std::uint64_t starts = endPoints(word);
        std::uint64_t begins = low.words[word].begins;
        std::uint64_t ends = low.words[word].ends;
        for (int bit = 0; bit < 64; ++bit, starts >>= 1U, begins >>= 1U, ends >>= 1U) {
            const auto isNew = static_cast<std::uint32_t>(starts & 1U);
            held += static_cast<std::uint32_t>((begins & 1U) - (ends & 1U));
            loads[point += isNew] = peak = std::max(peak & (isNew - 1), held);
        }
        pointsBefore[word + 1] = point;
        for (std::uint64_t own = high.words[word].ends ^ low.words[word].ends; own != 0; own &= own - 1) {
            const std::uint64_t at = word * 64 + static_cast<std::uint64_t>(std::countr_zero(own));
            *reuses++ = {pointAt(previous[at]), pointAt(at), static_cast<std::uint32_t>(at)};
        }
    }
    return held;
}

BandProblem problemOf(const Excerpt& excerpt, const HitSet& low, const HitSet& high, const std::stop_token& stop)
{
    const Column<std::uint32_t>& previous = excerpt.trace->previousUses(stop);
    const std::size_t count = high.size - low.size;
    const std::size_t words = low.words.size();
    Column<Reuse> reuses(count);
    Column<std::uint32_t> loads(2 * count + 1);
    Column<std::uint32_t> pointsBefore(words + 1);
    Reuse* next = reuses.data();
    std::uint32_t held = 0;
    constexpr std::size_t wordsAtOnce = AccessBatch::capacity / 64;
    for (std::size_t word = excerpt.range.begin / 64; word < words; word += wordsAtOnce) {
        throwIfStopped(stop);
        const AccessRange piece{word, std::min(word + wordsAtOnce, words)};
        held = extractWords(low, high, previous.data(), piece, pointsBefore.data(), held, loads.data(), next);
        previous.pageOut(piece.begin * 64, std::min(piece.end * 64, previous.size()));
    }
    low.words.pageOut(0, words);
    high.words.pageOut(0, words);
    BandProblem problem{low.capacity, high.capacity, std::move(reuses), {}};
    problem.load.append({loads.data(), pointsBefore[words]});
    return problem;
}

Step solve(const Excerpt& excerpt, const HitSet& low, const HitSet& high, const std::stop_token& stop)
{
    Step step;
    step.firstSolved = low.capacity + 1;
    // The capacities come in rising order.
    Tally misses = low.misses;
    solveBand(problemOf(excerpt, low, high, stop), stop, [&](std::uint64_t capacity, std::span<const Reuse> reuses) {
        step.solved.resize(capacity - step.firstSolved, misses);
        const ObjectSizes& sizes = *excerpt.sizes;
        for (const Reuse& reuse : reuses) {
            if (reuse.access >= excerpt.countFrom)
                misses = misses - Tally{1, sizes[sizes.isUniform() ? 0 : excerpt.trace->ids()[reuse.access]]};
        }
        step.solved.push_back(misses);
    });
    return step;
}

Step work(const Excerpt& excerpt, const Band& band, std::uint64_t largestBand, const std::stop_token& stop)
{
    Step step;
    if (!band.low) {
        const auto one = hitsAt(excerpt, 1, stop);
        step.parts = {{one, hitsAt(excerpt, excerpt.trace->keyCount(), stop)}};
        step.firstSolved = 1;
        step.solved = {one->misses};
        return step;
    }
    const std::uint64_t low = band.low->capacity;
    const std::uint64_t high = band.high->capacity;
    if (high - low == 1) {
        step.firstSolved = high;
        step.solved = {band.high->misses};
    } else if (band.high->size - band.low->size <= largestBand) {
        step = solve(excerpt, *band.low, *band.high, stop);
    } else {
        // The geometric mean, since hits tend to spread evenly over a log axis.
        const auto mean = static_cast<std::uint64_t>(std::sqrt(static_cast<double>(low) * static_cast<double>(high)));
        const auto middle = hitsAt(excerpt, std::clamp(mean, low + 1, high - 1), stop);
        step.parts = {{middle, band.high}, {band.low, middle}};
        // The smaller part is taken first, so that few hit sets wait.
        if (band.high->size - middle->size < middle->size - band.low->size)
            std::swap(step.parts[0], step.parts[1]);
        step.point = {middle->capacity, middle->misses};
    }
    return step;
}

Column<std::uint64_t> carriedForward(const std::vector<std::uint64_t>& values)
{
    Column<std::uint64_t> all(values.size());
    for (std::size_t i = 0; i < values.size(); ++i)
        all[i] = i > 1 && values[i] == unchanged ? all[i - 1] : values[i];
    return all;
}

} // namespace

OptimalCurveBuilder::OptimalCurveBuilder(Excerpt excerpt, const Totals& totals, std::uint64_t largestBand)
    : m_excerpt(std::make_shared<const Excerpt>(std::move(excerpt)))
    , m_totals(totals)
    , m_largestBand(largestBand)
{
}

std::uint64_t OptimalCurveBuilder::largestBandFor(const Excerpt& excerpt, Bytes perAccess)
{
    const std::uint64_t bytes =
        std::min(perAccess.count() * excerpt.range.length(), resources::memoryLimit().count() / 3);
    constexpr std::uint64_t smallest = 1U << 18U;
    return std::max(smallest, bytes / bandBytesPerReuse / resources::threads());
}

std::function<Step(const std::stop_token&)> OptimalCurveBuilder::job(const Band& band) const
{
    return [excerpt = m_excerpt, band, largestBand = m_largestBand, totals = m_totals](const std::stop_token& stop) {
        Step step = work(*excerpt, band, largestBand, stop);
        step.bandId = band.id;
        if (step.point)
            step.point = {totals.sampling.grow(step.point->capacity), totals.scaleUp(step.point->misses)};
        return step;
    };
}

void OptimalCurveBuilder::apply(const Step& step)
{
    if (std::erase_if(m_pending, [&](const Band& band) { return band.id == step.bandId; }) == 0)
        return;
    for (const Band& part : step.parts) {
        if (part.high->size > part.low->size)
            m_pending.push_back({part.low, part.high, ++m_lastId});
    }
    if (step.point)
        m_points.push_back(*step.point);
    const bool hasBytes = !m_excerpt->sizes->isUniform();
    m_misses.resize(std::max<std::size_t>(m_misses.size(), step.firstSolved + step.solved.size()), unchanged);
    m_missedBytes.resize(hasBytes ? m_misses.size() : 0, unchanged);
    for (std::size_t i = 0; i < step.solved.size(); ++i) {
        m_misses[step.firstSolved + i] = step.solved[i].count;
        if (hasBytes)
            m_missedBytes[step.firstSolved + i] = step.solved[i].bytes;
    }
}

std::shared_ptr<const StepCurve> OptimalCurveBuilder::curve()
{
    if (m_curve)
        return m_curve;
    m_curve = std::make_shared<const StepCurve>(carriedForward(std::exchange(m_misses, {})),
                                                carriedForward(std::exchange(m_missedBytes, {})),
                                                commonSizeOf(*m_excerpt->sizes), m_totals);
    return m_curve;
}

} // namespace cachescope
