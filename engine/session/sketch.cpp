#include "engine/session/sketch.h"

#include "engine/curves/lru_profile.h"
#include "engine/session/gathering.h"
#include "engine/session/questions/streaming.h"

namespace cachescope {
namespace {

constexpr std::uint64_t fewestRecordsToSketch = 20'000'000;
constexpr Records longestSketchedWindow{100'000};

/// Measures the stretches as if they followed each other with no gap.
class Sketcher
{
public:
    explicit Sketcher(std::uint64_t records)
        : m_workingSet(std::min(automaticWindow(records), longestSketchedWindow), {})
    {
    }

    /// Overwrites `records`.
    void add(std::span<const std::uint64_t> blocks, std::span<std::uint64_t> records, bool isCounted)
    {
        m_ids.resize(blocks.size());
        m_blockIds.assign(blocks, m_ids.data());
        const std::uint64_t recordsBefore = m_records;
        for (std::uint64_t& record : records) {
            m_records += std::exchange(m_lastRecord, record) != record ? 1 : 0;
            record = m_records;
        }
        m_countedRecords += isCounted ? m_records - recordsBefore : 0;
        m_countedAccesses += isCounted ? blocks.size() : 0;
        const AccessBatch batch{m_ids, records, {}, isCounted ? 0 : blocks.size(), m_blockIds.size()};
        m_distances.add(batch);
        m_reuseTimes.add(batch);
        m_workingSet.add(batch);
        m_miniatures.add(batch);
    }

    /// `info` has the records that the stretches were taken from.
    Sketch finish(TraceInfo info, const std::vector<Policy>& policies, const std::stop_token& stop)
    {
        const double scale = static_cast<double>(info.counts.countedRecords())
                             / static_cast<double>(std::max<std::uint64_t>(m_countedRecords, 1));
        const auto lru = shared(m_distances.curve(m_countedAccesses, info.sampling())->scaledBy(scale));
        OctaveCounts reuseTimes = m_reuseTimes.counts(info.sampling());
        for (std::uint64_t& count : reuseTimes)
            count = static_cast<std::uint64_t>(static_cast<double>(count) * scale);
        Sketch sketch{findingsOf(lru, reuseTimes),
                      shared(workingSetOver({info.counts.warmupRecords + 1, info.counts.records}))};
        sketch.findings.hasBytes = true;

        info.counts.distinct = m_blockIds.size();
        const Drafter drafter(std::move(m_miniatures), std::move(info), nullptr);
        for (const Policy& policy : policies)
            sketch.findings.curves.items.byPolicy[policy].setDraft(drafter.curve(policy, Unit::Items, *lru, stop));
        return sketch;
    }

private:
    WorkingSetSeries workingSetOver(RecordRange records)
    {
        m_workingSet.closeThrough(m_records);
        WorkingSetSeries series = m_workingSet.series();
        series.records = records;
        series.recordsPerBin = (records.length() - 1) / std::max<std::size_t>(series.bins.size(), 1) + 1;
        return series;
    }

    BlockIds m_blockIds;
    std::vector<KeyId> m_ids;
    LruProfiler m_distances;
    ReuseTimeCounter m_reuseTimes;
    WorkingSetRecorder m_workingSet;
    Miniatures m_miniatures;
    std::uint64_t m_lastRecord = 0;
    std::uint64_t m_records = 0;
    std::uint64_t m_countedRecords = 0;
    std::uint64_t m_countedAccesses = 0;
};

} // namespace

Work<Sketch> SketchOf::prepare(Asker& asker) const
{
    return [*this, streamed = asker.answers().to(StreamOf())](const std::stop_token& stop) {
        Sketcher sketcher(records);
        const std::unique_ptr<BlockCursor> cursor = streamed->stream->playSample(records);
        std::vector<std::uint64_t> blocks(StreamedAccesses::batchLength);
        std::vector<std::uint64_t> numbers(blocks.size());
        for (auto filled = cursor->read(blocks, numbers); filled.count > 0; filled = cursor->read(blocks, numbers)) {
            throwIfStopped(stop);
            sketcher.add({blocks.data(), filled.count}, {numbers.data(), filled.count}, filled.isCounted);
        }
        TraceInfo info = streamed->info;
        info.counts.records = records;
        return shared(sketcher.finish(std::move(info), policies, stop));
    };
}

void askForSketch(Asker& asker, const ResolvedView& resolved)
{
    const auto streamed = asker.answers().to(StreamOf());
    if (asker.mode() != RunMode::Interactive || !streamed || asker.answers().to(ExcerptOf())
        || (streamed->isRead && streamed->draftedRecords < fewestRecordsToSketch))
        return;
    SketchOf sketch{streamed->draftedRecords, resolved.policies};
    // The table's gap is measured against Belady.
    if (std::ranges::find(sketch.policies, beladyPolicy()) == sketch.policies.end())
        sketch.policies.push_back(beladyPolicy());
    std::erase(sketch.policies, lruPolicy());
    asker.want(sketch);
}

void showSketch(const Answers& answers, Results& results)
{
    const auto sketches = answers.all<SketchOf>();
    if (sketches.empty())
        return;
    const Sketch& sketch = *sketches.back().second;
    results.whole = sketch.findings;
    results.workingSet = sketch.workingSet;
    TraceCounts& counts = results.info.counts;
    counts.accesses = sketch.findings.totals.all.count;
    counts.distinct = sketch.findings.totals.footprint.count;
    counts.census = Census::Drafted;
}

} // namespace cachescope
