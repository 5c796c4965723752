#pragma once

#include "engine/session/results/view.h"

#include <nlohmann/json_fwd.hpp>

namespace cachescope {

class Scene;
class Subject;
struct ResolvedView;
struct Results;

using Json = nlohmann::ordered_json;

/// One thing that can be shown, exported or saved, such as the miss-rate curves or the hot spots. It is computed only
/// while a view lists it, and a failure of one topic leaves the others alone.
struct Topic
{
    /// When a step is asked, among the steps of all of a view's topics. The stages before Background interrupt other
    /// work.
    enum class Stage : std::uint8_t {
        /// For what fills the window by itself. While any of it is missing, no other stage interrupts.
        Foremost,
        Drafts,
        Totals,
        /// The figures at capacities A and B.
        Figures,
        Usual,
        Background,
        /// A first outline of the curves.
        Outline,
        /// For what takes many simulations.
        Slow,
        Refinement,
    };
    using Ask = void (*)(Asker&, const View&, const ResolvedView&);
    struct Step
    {
        Ask ask = nullptr;
        Stage stage = Stage::Usual;
        /// If set, the step is left out while a slider moves.
        bool waitsForSlider = false;
    };

    /// The topic's own member of a saved analysis.
    struct SavedForm
    {
        const char* member = nullptr;
        /// Gives null if there is nothing to save.
        Json (*save)(const Subject&) = nullptr;
        /// Gives `saved` its answers, and its view the choices that they were made with. Throws if the JSON is damaged.
        void (*load)(const Json&, Results& saved) = nullptr;
        /// What the view asks of the topic and the saved analysis does not hold, as a noun phrase, or nothing.
        std::string (*lacks)(const Results& saved, const View&) = nullptr;
    };

    std::vector<Step> steps;
    /// Whether a comparison shows the topic for both traces, rather than for the first alone.
    bool isCompared = false;
    /// Whether a rough form can be shown while the work goes on.
    bool isGradual = false;
    /// Whether the topic only adds a remark to others. Nobody asked for it by name, so its failure is not reported.
    bool isIncidental = false;
    /// Whether the steps wait until the accesses are counted. For a streamed trace, that takes a pass over all of it.
    bool needsAccesses = true;

    /// Whether the view leaves the topic nothing to ask, so that not even the accesses need be counted for it.
    bool (*isIdleUnder)(const View&) = nullptr;
    /// Why the topic means nothing for the scene's traces, or nothing. Unset if it applies to all.
    std::string (*whyInapplicable)(const Scene&) = nullptr;
    /// Why a scene that the topic applies to will never have it, or nothing. Unset if only a saved analysis can lack
    /// it.
    std::string (*whyMissing)(const Scene&) = nullptr;
    /// Whether the subject has enough to show. If unset, that takes an answer to every question of the steps.
    bool (*isKnownOf)(const Subject&) = nullptr;

    SavedForm saved = {};

    bool appliesTo(const Scene& scene) const { return !whyInapplicable || whyInapplicable(scene).empty(); }
};

/// Asks for what any Findings start from: the totals, the reuse distances and the reuse times of the view's selection.
void askForFindings(Asker& asker, const View& view, const ResolvedView& resolved);

/// Asks for nothing but the counts of accesses and keys.
extern const Topic censusTopic;

/// The topics that a saved analysis holds. engine/features/feature_table.cpp lists them.
const Topics& savedTopics();

} // namespace cachescope
