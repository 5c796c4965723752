#include "engine/locality/working_set_series.h"

namespace cachescope {
namespace {

constexpr std::size_t mostBins = 16384;

void widen(WorkingSetSeries::Bin& bin, WorkingSetSeries::Bin other)
{
    bin.low = std::min(bin.low, other.low);
    bin.high = std::max(bin.high, other.high);
}

} // namespace

std::vector<WorkingSetSeries::Span> WorkingSetSeries::spans(RecordRange range, std::size_t count) const
{
    std::vector<Span> found;
    if (bins.empty() || range.last < records.first || range.first > records.last)
        return found;
    const std::size_t first = (std::max(range.first, records.first) - records.first) / recordsPerBin;
    const std::size_t end = std::min(bins.size(), (range.last - records.first) / recordsPerBin + 1);
    const std::size_t step = (end - std::min(first, end)) / count + 1;
    for (std::size_t at = first; at < end; at += step) {
        const std::size_t stop = std::min(at + step, end);
        Span span{
            {records.first + at * recordsPerBin, std::min(records.last, records.first + stop * recordsPerBin - 1)}, {}};
        for (std::size_t i = at; i < stop; ++i)
            widen(span.sizes, bins[i]);
        found.push_back(span);
    }
    return found;
}

void WorkingSetSeries::mergePairs()
{
    for (std::size_t i = 0; i < bins.size(); ++i) {
        if (i % 2 == 0)
            bins[i / 2] = bins[i];
        else
            widen(bins[i / 2], bins[i]);
    }
    bins.resize((bins.size() + 1) / 2);
    recordsPerBin *= 2;
}

Records automaticWindow(std::uint64_t records)
{
    std::uint64_t window = 10;
    while (window <= records / 300)
        window *= 10;
    return Records(std::clamp<std::uint64_t>(records / 3, 1, window));
}

WorkingSetRecorder::WorkingSetRecorder(Records window, const ReadOptions& options, const ObjectSizes* weights)
    : m_sampling(options.sampleRate)
    , m_every(m_sampling.grow(1))
    , m_tracker(window, Records(m_every), options.warmup.count() + 1, weights)
{
    m_series.window = window;
    m_series.unit = weights ? Unit::Bytes : Unit::Items;
    m_series.recordsPerBin = m_every;
}

void WorkingSetRecorder::record(WorkingSetTracker::Reports reports)
{
    if (m_series.bins.empty())
        m_series.records = {reports.firstRecord, reports.firstRecord - 1};
    while (!reports.sizes.empty()) {
        const std::uint64_t offset = reports.firstRecord - m_series.records.first;
        if (offset / m_series.recordsPerBin == mostBins)
            m_series.mergePairs();
        if (offset / m_series.recordsPerBin == m_series.bins.size())
            m_series.bins.emplace_back();
        const std::size_t count = std::min<std::size_t>(
            reports.sizes.size(), (m_series.recordsPerBin - offset % m_series.recordsPerBin) / m_every);
        WorkingSetSeries::Bin bin = m_series.bins.back();
        for (const std::uint64_t size : reports.sizes.first(count))
            widen(bin, {size, size});
        m_series.bins.back() = bin;
        reports = {reports.firstRecord + count * m_every, reports.sizes.subspan(count)};
        m_series.records.last = reports.firstRecord - m_every;
    }
}

WorkingSetSeries WorkingSetRecorder::series() const
{
    WorkingSetSeries series = m_series;
    for (WorkingSetSeries::Bin& bin : series.bins)
        bin = {m_sampling.grow(bin.low), m_sampling.grow(bin.high)};
    return series;
}

} // namespace cachescope
