#include "engine/curves/lru_profile.h"

#include "engine/reading/trace/trace_reader.h"

#include <numeric>

namespace cachescope {
namespace {

/// From counts by distance to misses by capacity.
Column<std::uint64_t> missesByCapacity(const Column<std::uint64_t>& counts, std::size_t length)
{
    Column<std::uint64_t> misses(length);
    std::uint64_t missing = counts[0];
    for (std::size_t capacity = length; capacity-- > 0;) {
        misses[capacity] = missing;
        missing += counts[capacity];
    }
    return misses;
}

} // namespace

LruProfiler::LruProfiler(const ObjectSizes* sizes, std::unique_ptr<DistanceMethod> method)
    : m_sizes(sizes && !sizes->isUniform() ? sizes : nullptr)
    , m_method(std::move(method))
    , m_counts(1)
    , m_bytes(1)
{
}

std::span<const Distance> LruProfiler::add(const AccessBatch& batch)
{
    const std::size_t count = batch.ids.size();
    m_distances.resize(std::max(m_distances.size(), count));
    m_method->measure(batch.ids, batch.keyCount, m_distances.data());
    m_counts.growTo(batch.keyCount + 1);

    const Distance* distances = m_distances.data();
    std::uint64_t* counts = m_counts.data();
    m_warmupFirstUses.count += static_cast<std::uint64_t>(std::count(distances, distances + batch.countFrom, firstUse));
    // Adding one wraps firstUse round to index 0.
    for (std::size_t i = batch.countFrom; i < count; ++i) {
        __builtin_prefetch(counts
                           + static_cast<Distance>(distances[std::min(i + 2 * prefetchDistance, count - 1)] + 1));
        ++counts[static_cast<Distance>(distances[i] + 1)];
    }
    if (m_sizes)
        countBytes(batch);
    return {distances, count};
}

void LruProfiler::countBytes(const AccessBatch& batch)
{
    m_bytes.growTo(batch.keyCount + 1);
    for (std::size_t i = 0; i < batch.ids.size(); ++i) {
        const std::uint64_t size = (*m_sizes)[batch.ids[i]];
        addBytes(m_allBytes, 1, size);
        if (i >= batch.countFrom)
            m_bytes[static_cast<Distance>(m_distances[i] + 1)] += size;
        else if (m_distances[i] == firstUse)
            m_warmupFirstUses.bytes += size;
    }
}

std::shared_ptr<const StepCurve> LruProfiler::curve(std::uint64_t accesses, Sampling sampling, Bytes commonSize) const
{
    std::size_t length = m_counts.size();
    while (length > 1 && m_counts[length - 1] == 0)
        --length;
    Column<std::uint64_t> misses = missesByCapacity(m_counts, length);
    Column<std::uint64_t> missedBytes = m_sizes ? missesByCapacity(m_bytes, length) : Column<std::uint64_t>();

    Totals totals{.all = {accesses, 0}, .firstUses = {}, .footprint = {}, .sampling = sampling};
    Tally firstUses{m_counts[0], m_bytes[0]};
    Tally footprint = firstUses;
    footprint += m_warmupFirstUses;
    if (m_sizes) {
        totals.all.bytes = sampling.grow(missedBytes[0]);
    } else {
        addBytes(totals.all.bytes, accesses, commonSize.count());
        firstUses.bytes = firstUses.count * commonSize.count();
        footprint.bytes = footprint.count * commonSize.count();
    }
    totals.largestObject = m_sizes ? m_sizes->largest() : commonSize;
    totals.firstUses = totals.scaleUp(firstUses);
    totals.footprint = {sampling.grow(footprint.count), sampling.grow(footprint.bytes)};
    return std::make_shared<const StepCurve>(std::move(misses), std::move(missedBytes), commonSize, totals);
}

Bytes commonSizeOf(const ObjectSizes& sizes)
{
    return sizes.isUniform() ? sizes.largest() : Bytes(0);
}

std::shared_ptr<const StepCurve> lruCurveOf(const Excerpt& excerpt, const std::stop_token& stop)
{
    LruProfiler profiler(excerpt.sizes.get());
    excerpt.trace->replay(excerpt.range, excerpt.countFrom, stop,
                          [&](const AccessBatch& batch) { profiler.add(batch); });
    return profiler.curve(excerpt.accesses, excerpt.sampling(), commonSizeOf(*excerpt.sizes));
}

std::shared_ptr<const StepCurve> streamLruCurve(TraceReader& reader, const TraceSource& source)
{
    if (reader.info().isSized && !reader.isRepeatable())
        return lruCurveOf(Excerpt::whole(Trace::load(reader, Trace::Names::Drop)), {});

    std::optional<LruProfiler> profiler(std::in_place);
    reader.read([&](const AccessBatch& batch, const ReadProgress& progress) {
        if (!progress.counts.commonSize)
            profiler.reset();
        if (profiler)
            profiler->add(batch);
    });
    const TraceInfo& info = reader.info();
    if (profiler)
        return profiler->curve(info.counts.countedAccesses(), info.sampling(),
                               info.counts.commonSize.value_or(Bytes()));

    const ObjectSizes sizes = reader.takeSizes();
    const std::size_t keyCount = reader.keyCount();
    reader.dropNames();
    // Read no more records than the first time, since a log may have grown in the meantime.
    ReadOptions options = info.options;
    options.limit = Records(info.counts.records);
    LruProfiler weighing(&sizes);
    TraceReader again(source, options);
    const auto refuse = [] { throw InputError("changed while it was being read"); };
    again.read([&](const AccessBatch& batch, const ReadProgress&) {
        if (batch.keyCount > keyCount)
            refuse();
        weighing.add(batch);
    });
    if (again.info().counts.accesses != info.counts.accesses || again.keyCount() != keyCount)
        namingSource(source, refuse);
    return weighing.curve(info.counts.countedAccesses(), info.sampling());
}

MissCurve asMissCurve(const std::shared_ptr<const StepCurve>& steps)
{
    MissCurve curve;
    curve.setFloor(steps->totals().floor(Unit::Items));
    curve.setLookup([steps](std::uint64_t capacity) { return steps->at(capacity); });
    return curve;
}

} // namespace cachescope
