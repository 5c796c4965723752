#include "engine/session/loader.h"

#include "engine/core/resources.h"
#include "engine/curves/lru_profile.h"
#include "engine/reading/trace/trace_reader.h"
#include "engine/session/gathering.h"
#include "engine/session/live_working_set.h"
#include "engine/session/questions/drafts.h"
#include "engine/session/questions/locality.h"

namespace cachescope {
namespace {

using Clock = std::chrono::steady_clock;

constexpr std::chrono::milliseconds publishingInterval{100};
constexpr double bytesPerStoredAccess = 9;

class Loader
{
public:
    Loader(const TraceInfo& info, RunMode mode, const LoaderHooks& hooks)
        : m_info(info)
        , m_hooks(hooks)
    {
        if (mode == RunMode::Interactive)
            m_miniatures.emplace();
    }

    void add(const AccessBatch& batch, const ReadProgress& progress)
    {
        m_hasNews = m_hasNews || progress.counts.records != m_info.counts.records;
        m_info.counts = progress.counts;
        m_progress.bytesRead = progress.bytesRead;
        m_progress.fraction = progress.fraction;
        if (const auto limit = m_info.options.limit) {
            const double share = static_cast<double>(m_info.counts.records) / static_cast<double>(limit->count());
            m_progress.fraction = std::max(progress.fraction.value_or(0), share);
        }
        for (const TimeMark mark : progress.timeMarks)
            m_times.add(mark);
        m_trace->append(batch);
        m_distances.add(batch);
        m_reuseTimes.add(batch);
        followWorkingSet(batch);
        if (m_miniatures)
            m_miniatures->add(batch);

        if (m_hasNews && m_info.counts.countedAccesses() > 0 && Clock::now() >= m_nextPublishing) {
            const auto start = Clock::now();
            m_hooks.publish({.results = snapshot(Results::Stage::Loading, lruCurve({})),
                             .miniatures = m_miniatures ? shared(*m_miniatures) : nullptr});
            // A snapshot of a huge footprint is costly, and must not take over the loading.
            m_nextPublishing = start + std::max<Clock::duration>(publishingInterval, 10 * (Clock::now() - start));
            m_hasNews = false;
        }
    }

    Delivery finish(TraceReader& reader)
    {
        m_trace->finish(reader);
        m_info = reader.info();
        m_workingSet.closeThrough(m_info.counts.records);
        const auto lru = lruCurve(commonSizeOf(*m_trace->sizes()));
        Delivery loaded{snapshot(Results::Stage::Ready, lru), m_trace};
        // Objects of differing sizes take a second pass, now that the sizes are final.
        if (m_trace->sizes()->isUniform())
            loaded.answers.give(LruCurveOf(), lru);
        loaded.answers.give(ReuseTimesOf(), shared(m_reuseTimes.counts(m_info.sampling())));
        if (m_miniatures)
            loaded.answers.give(DrafterOf(),
                                std::make_shared<const Drafter>(std::move(*m_miniatures), m_info, m_trace->sizes()));
        if (const auto& series = loaded.results.workingSet)
            loaded.answers.give(WorkingSetOf{series->window, series->unit}, series);
        return loaded;
    }

private:
    std::shared_ptr<const StepCurve> lruCurve(Bytes commonSize) const
    {
        return m_distances.curve(m_info.counts.countedAccesses(), m_info.sampling(), commonSize);
    }

    double expected(std::uint64_t soFar) const
    {
        return static_cast<double>(soFar) / (m_progress.fraction.value_or(0) > 0 ? m_progress.fraction.value_or(1) : 1);
    }

    void followWorkingSet(const AccessBatch& batch)
    {
        const std::uint64_t records = m_info.counts.records;
        if (records == 0)
            return;
        // The window only grows, so that a wavering estimate of the length causes no replays.
        m_automaticWindow = std::max(m_automaticWindow, automaticWindow(static_cast<std::uint64_t>(expected(records))));
        m_hasNews = m_workingSet.follow(batch, m_hooks.window().value_or(m_automaticWindow)) || m_hasNews;
        // The last record may go on in the next batch.
        m_workingSet.closeThrough(records - 1);
    }

    Results snapshot(Results::Stage stage, const std::shared_ptr<const StepCurve>& lru)
    {
        m_progress.elapsed = Clock::now() - m_start;
        m_progress.willNotFit =
            expected(m_trace->all().end) * bytesPerStoredAccess > static_cast<double>(resources::memoryLimit().count());
        Results results;
        results.stage = stage;
        results.progress = m_progress;
        results.info = m_info;
        results.times = std::make_shared<const TimeIndex>(m_times);
        results.workingSet = m_workingSet.series();
        results.whole = findingsOf(lru, m_reuseTimes.counts(m_info.sampling()));
        return results;
    }

    TraceInfo m_info;
    const LoaderHooks& m_hooks;
    std::shared_ptr<Trace> m_trace = std::make_shared<Trace>();
    LruProfiler m_distances;
    ReuseTimeCounter m_reuseTimes;
    std::optional<Miniatures> m_miniatures;
    LiveWorkingSet m_workingSet{*m_trace, m_info.options};
    Records m_automaticWindow;
    TimeIndex m_times;
    LoadProgress m_progress;
    Clock::time_point m_start = Clock::now();
    Clock::time_point m_nextPublishing = m_start;
    bool m_hasNews = false;
};

/// A sample is small enough to store, and requests that are taken whole have sizes, which a stream does not give.
bool isStreamed(const TraceReader& reader)
{
    const TraceInfo& info = reader.info();
    return reader.stream() && info.blockSize && !info.sampling().isActive() && info.playback().isPlain();
}

Delivery indexStream(TraceReader& reader, const LoaderHooks& hooks)
{
    const Clock::time_point start = Clock::now();
    Clock::time_point nextPublishing = start;
    Delivery delivery{.results = {}, .stream = reader.stream()};
    const auto snapshot = [&](Results::Stage stage) {
        delivery.results.stage = stage;
        delivery.results.info = reader.info();
        delivery.results.progress.elapsed = Clock::now() - start;
        return delivery;
    };
    reader.readReferences([&](const ReadProgress& progress) {
        delivery.results.progress = {progress.bytesRead, {}, progress.fraction};
        if (progress.counts.countedRecords() > 0 && Clock::now() >= nextPublishing) {
            hooks.publish(snapshot(Results::Stage::Loading));
            nextPublishing = Clock::now() + publishingInterval;
        }
    });
    return snapshot(Results::Stage::Ready);
}

} // namespace

Delivery loadLive(const TraceSource& source, const ReadOptions& options, RunMode mode, const LoaderHooks& hooks,
                  const std::stop_token& stop)
{
    TraceReader reader(source, options, stop, mode);
    if (isStreamed(reader))
        return indexStream(reader, hooks);
    reader.keepReferences();
    Loader loader(reader.info(), mode, hooks);
    reader.read([&](const AccessBatch& batch, const ReadProgress& progress) { loader.add(batch, progress); });
    return loader.finish(reader);
}

} // namespace cachescope
