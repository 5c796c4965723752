#include "engine/curves/byte_curves.h"

#include "engine/locality/byte_distance.h"
#include "engine/locality/reuse_time.h"

#include <bit>

namespace cachescope {
namespace {

constexpr unsigned fractionBits = 10;

/// A value's place on the grid of numbers with at most 11 significant bits. A value off the grid gets the index of the
/// grid number below it.
struct GridPlace
{
    std::size_t index;
    bool isOnGrid;

    explicit GridPlace(std::uint64_t value)
    {
        const auto shift = static_cast<unsigned>(std::bit_width(value >> (fractionBits + 1)));
        index = (std::size_t{shift} << fractionBits) + (value >> shift);
        isOnGrid = value >> shift << shift == value;
    }
};

/// A fractional knapsack, whose items are binned by their cost for each unit of gain. A bin is about 0.1% wide.
class Knapsack
{
public:
    void add(double costEach, std::uint64_t gain)
    {
        const std::size_t index = costEach < 1 ? 0 : (std::bit_cast<std::uint64_t>(costEach) >> droppedBits) - one + 1;
        if (index >= m_bins.size())
            m_bins.resize(index + 1);
        m_bins[index].cost += static_cast<long double>(costEach) * gain;
        m_bins[index].gain += gain;
    }

    void accumulate()
    {
        for (std::size_t i = 1; i < m_bins.size(); ++i)
            m_bins[i] = {m_bins[i].cost + m_bins[i - 1].cost, m_bins[i].gain + m_bins[i - 1].gain};
    }

    /// The most that `budget` can gain, after accumulate(). The bin that fits only in part is priced at its lower edge,
    /// so the gain errs only upward, and the misses derived from it stay a lower bound.
    std::uint64_t mostGain(long double budget) const
    {
        const auto partial =
            std::partition_point(m_bins.begin(), m_bins.end(), [&](const Bin& bin) { return bin.cost <= budget; });
        const Bin& whole = *(partial - 1);
        if (partial == m_bins.end())
            return whole.gain;
        const auto index = static_cast<std::uint64_t>(partial - m_bins.begin());
        const auto cheapest = std::bit_cast<double>((index - 1 + one) << droppedBits);
        return std::min(partial->gain, whole.gain + static_cast<std::uint64_t>((budget - whole.cost) / cheapest));
    }

private:
    static constexpr unsigned droppedBits = 52 - fractionBits;
    static constexpr std::uint64_t one = std::bit_cast<std::uint64_t>(1.0) >> droppedBits;

    struct Bin
    {
        long double cost = 0;
        std::uint64_t gain = 0;
    };

    /// Bin 0 is for what costs nothing.
    std::vector<Bin> m_bins{1};
};

} // namespace

LruByteCurves lruByteCurvesOf(const Excerpt& excerpt, const Totals& totals, const std::stop_token& stop)
{
    const ObjectSizes& sizes = *excerpt.sizes;
    ByteDistanceCounter counter(sizes, excerpt.trace->keyCount());
    auto misses = std::make_shared<std::vector<Tally>>(GridPlace(UINT64_MAX).index + 2);
    Tally missing;
    std::uint64_t largest = 0;
    excerpt.trace->forEachPiece(excerpt.range, stop, [&](AccessRange piece, std::span<const KeyId> ids) {
        for (std::size_t i = 0; i < ids.size(); ++i) {
            counter.prefetch(ids[std::min(i + prefetchDistance, ids.size() - 1)]);
            const Tally access{1, sizes[ids[i]]};
            largest = std::max(largest, access.bytes);
            const auto needed = counter.access(ids[i]);
            if (piece.begin + i < excerpt.countFrom)
                continue;
            missing += access;
            if (needed) {
                const GridPlace place(needed->count());
                (*misses)[place.index + (place.isOnGrid ? 0 : 1)] += access;
            }
        }
    });
    for (Tally& entry : *misses)
        entry = missing = missing - entry;

    const auto lookupFrom = [&](std::uint64_t smallest) {
        return [misses, totals, smallest](std::uint64_t capacity) -> std::optional<Tally> {
            const std::uint64_t scaled = totals.sampling.shrink(capacity);
            const GridPlace place(scaled);
            if (scaled < smallest || (!place.isOnGrid && !totals.sampling.isActive()))
                return std::nullopt;
            return totals.scaleUp((*misses)[place.index]);
        };
    };
    const auto curveFrom = [&](std::uint64_t smallest) {
        MissCurve curve;
        curve.setFloor(totals.floor(Unit::Bytes));
        curve.setLookup(lookupFrom(smallest));
        // Known points, between which capacities off the grid are interpolated.
        for (const MissCurve::Point& point : curve.outline(16))
            curve.add(point);
        return curve;
    };
    return {curveFrom(0), curveFrom(largest)};
}

MissCurve missLowerBoundOf(const Excerpt& excerpt, const Totals& totals, const std::stop_token& stop)
{
    auto byRequest = std::make_shared<Knapsack>();
    auto byByte = std::make_shared<Knapsack>();
    ReuseTimer timer;
    Tally all;
    excerpt.trace->forEachPiece(excerpt.range, stop, [&](AccessRange piece, std::span<const KeyId> ids) {
        const std::span<const std::uint64_t> times = timer.measure(ids, excerpt.trace->keyCount());
        for (std::uint64_t at = std::max(piece.begin, excerpt.countFrom); at < piece.end; ++at) {
            const std::uint64_t size = (*excerpt.sizes)[ids[at - piece.begin]];
            all += {1, size};
            if (times[at - piece.begin] == 0)
                continue;
            // Time spent in the cache during the warm-up is free.
            const auto length = static_cast<double>(std::min(times[at - piece.begin], at - excerpt.countFrom));
            byRequest->add(static_cast<double>(size) * length, 1);
            byByte->add(length, size);
        }
    });
    byRequest->accumulate();
    byByte->accumulate();

    MissCurve bound;
    bound.setFloor(totals.floor(Unit::Bytes));
    bound.setLookup([=](std::uint64_t capacity) {
        const long double budget = static_cast<long double>(totals.sampling.shrink(capacity)) * all.count;
        return totals.scaleUp(all - Tally{byRequest->mostGain(budget), byByte->mostGain(budget)});
    });
    return bound;
}

} // namespace cachescope
