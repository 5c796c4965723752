#include "engine/features/over_time/hit_timeline.h"

#include "engine/features/over_time/time_slices.h"

namespace cachescope {
namespace {

void askForHitTimelines(Asker& asker, const View&, const ResolvedView& resolved)
{
    for (const Policy& policy : resolved.policies)
        asker.want(HitTimelineOf{policy, resolved.capacities[0]});
}

} // namespace

const Topic hitTimelineTopic{.steps = {{.ask = askForHitTimelines, .waitsForSlider = true}}, .isCompared = true};

Work<HitTimeline> HitTimelineOf::prepare(Asker& asker) const
{
    return overExcerpt(asker, {}, [*this](const Excerpt& whole, const std::stop_token& stop) {
        HitTimeline timeline;
        Simulation simulation(whole, policy, capacity, stop);
        for (const RecordRange records : timeSlicesOf(whole.trace->info().counts)) {
            const Simulation::Outcome outcome = simulation.tallyTo(whole.trace->positionOf(records.last + 1));
            if (outcome.all.count > 0)
                timeline.slices.push_back({records, outcome});
        }
        return timeline;
    });
}

std::shared_ptr<const HitTimeline> hitTimelineIn(const Subject& subject, const Policy& policy)
{
    return subject.results().answers.to(HitTimelineOf{subject.own(policy), subject.resolved().capacities[0]});
}

std::string hitTimelineCsv(const Scene& scene, Zoom zoom)
{
    const auto addRows = [&](TableWriter& writer, const Subject& subject, const Policy& policy) {
        const auto timeline = hitTimelineIn(subject, policy);
        if (!timeline)
            return;
        for (const HitTimeline::Slice& slice : timeline->slices) {
            if (isInView(zoom, slice.records.first, slice.records.last))
                writer.addRow({subject.name(), policy.name(), scene.resolved().capacities[0].amount,
                               scene.scale().plural(), slice.records.first, slice.records.last, slice.outcome.all.count,
                               slice.outcome.misses.count, slice.hitRate(Metric::Requests),
                               subject.info().isSized ? Cell(slice.hitRate(Metric::Bytes)) : Cell(),
                               subject.isExact()});
        }
    };
    return csv::table({"trace", "policy", "capacity", "unit", "first_record", "last_record", "accesses", "misses",
                       "hit_rate", "byte_hit_rate", "exact"},
                      [&](TableWriter& writer) {
                          for (const Subject& subject : scene.subjects()) {
                              for (const Policy& policy : scene.policies())
                                  addRows(writer, subject, policy);
                          }
                      });
}

} // namespace cachescope
