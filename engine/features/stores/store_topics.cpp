#include "engine/features/stores/store_topics.h"

#include "engine/features/stores/store_tables.h"
#include "engine/session/saving/findings_json.h"

#include <nlohmann/json.hpp>

namespace cachescope {
namespace {

void askForTtlCurves(Asker& asker, const View& view, const ResolvedView& resolved)
{
    if (!isStore(resolved.playback))
        return;
    for (const Policy& policy : resolved.policies) {
        asker.want(ttlCurveQuestion(resolved, view.selection, policy));
        // The first policy's line comes before that of unlimited memory.
        asker.want(ttlCurveQuestion(resolved, view.selection, std::nullopt));
    }
}

std::string whyNoStore(const Scene& scene)
{
    return isStore(scene.info()) ? "" : "this is only for a trace that is read as a key-value store";
}

std::string whyNoTtls(const Scene& scene)
{
    return isStore(scene.info()) && ttlStopsFor(scene.info()).empty() ? "this trace has no usable times"
                                                                      : whyNoStore(scene);
}

/// The shown policies, after nothing for unlimited memory.
std::vector<std::optional<Policy>> cachesOf(const ResolvedView& resolved)
{
    std::vector<std::optional<Policy>> caches{std::nullopt};
    caches.insert(caches.end(), resolved.policies.begin(), resolved.policies.end());
    return caches;
}

std::string savedNameOf(const std::optional<Policy>& policy)
{
    return policy ? policy->name() : "unlimited";
}

Json saveTtlCurves(const Subject& subject)
{
    if (!isStore(subject.info()))
        return {};
    Json json = Json::object();
    for (const std::optional<Policy>& policy : cachesOf(subject.resolved())) {
        const auto curve = ttlCurveIn(subject, policy);
        for (const auto& [ttl, misses] : curve ? *curve : TtlCurve())
            json[savedNameOf(policy)].push_back({ttlText(ttl), misses.count, misses.bytes});
    }
    return json;
}

void loadTtlCurves(const Json& json, Results& saved)
{
    const View& view = saved.savedView.value();
    const ResolvedView resolved = ResolvedView::of(saved, view);
    for (const std::optional<Policy>& policy : cachesOf(resolved)) {
        TtlCurve curve;
        for (const Json& point : json.value(savedNameOf(policy), Json::array()))
            curve[parseTtl(point.at(0).get<std::string>())] = tallyFrom(point, 1);
        if (!curve.empty())
            saved.answers.give(ttlCurveQuestion(resolved, view.selection, policy), shared(std::move(curve)));
    }
}

} // namespace

const Topic storeTopic{.steps = {}, .whyInapplicable = whyNoStore};

const Topic ttlTopic{
    .steps = {{askForFindings, Topic::Stage::Totals}, {askForTtlCurves, Topic::Stage::Slow, true}},
    .isCompared = true,
    .whyInapplicable = whyNoTtls,
    .saved = {"ttl_curves", saveTtlCurves, loadTtlCurves},
};

} // namespace cachescope
