#include "engine/session/questions/locality.h"

#include "engine/curves/lru_profile.h"

namespace cachescope {

Work<StepCurve> LruCurveOf::prepare(Asker& asker) const
{
    const auto excerpt = asker.need(ExcerptOf{scope});
    if (!excerpt)
        return {};
    return [excerpt](const std::stop_token& stop) { return lruCurveOf(*excerpt, stop); };
}

Work<OctaveCounts> ReuseTimesOf::prepare(Asker& asker) const
{
    return overExcerpt(asker, scope, [](const Excerpt& excerpt, const std::stop_token& stop) {
        ReuseTimeCounter counter;
        excerpt.trace->replay(excerpt.range, excerpt.countFrom, stop,
                              [&](const AccessBatch& batch) { counter.add(batch); });
        return counter.counts(excerpt.sampling());
    });
}

Work<WorkingSetSeries> WorkingSetOf::prepare(Asker& asker) const
{
    return overExcerpt(asker, {}, [*this](const Excerpt& whole, const std::stop_token& stop) {
        const Trace& trace = *whole.trace;
        WorkingSetRecorder recorder(window, trace.info().options, unit == Unit::Bytes ? trace.sizes().get() : nullptr);
        trace.replay(trace.all(), 0, stop, [&](const AccessBatch& batch) { recorder.add(batch); });
        recorder.closeThrough(trace.info().counts.records);
        return recorder.series();
    });
}

} // namespace cachescope
