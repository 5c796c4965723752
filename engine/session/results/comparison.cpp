#include "engine/session/results/comparison.h"

#include "engine/core/humanize.h"
#include "engine/session/results/resolved_view.h"

#include <fmt/format.h>

namespace cachescope {
namespace {

std::string unitsOf(const TraceInfo& info)
{
    return info.blockSize ? shortBytes(*info.blockSize) + " blocks"
                          : (info.isSized ? "sized objects" : "keys without sizes");
}

} // namespace

View viewForComparison(const View& view, const Results& first, const Results& second)
{
    const ResolvedView resolved = ResolvedView::of(first, view);
    View fixed = view;
    fixed.capacities = {CapacitySpec::of(resolved.capacities[0]), CapacitySpec::of(resolved.capacities[1])};
    fixed.unit = resolved.unit;
    fixed.choosesUnit = false;
    fixed.window = resolved.window;
    const Playback own = second.info.playback();
    fixed.playback = first.isSaved() && !second.isSaved() && own != own.usual() ? own : resolved.playback;
    std::erase_if(fixed.topics, [](const Topic* topic) { return !topic->isCompared; });
    fixed.companionsOf.reset();
    fixed.sweep.reset();
    return fixed;
}

std::string whyIncomparable(const TraceInfo& first, const TraceInfo& second)
{
    if (!first.playback().isOfSameKind(second.playback())) {
        const bool isFirstPlain = first.playback().isPlain();
        const TraceInfo& played = isFirstPlain ? second : first;
        return fmt::format("{} is read as {} and {} is not, so their hit rates would not mean the same", played.name,
                           played.playbackKind().description, (isFirstPlain ? first : second).name);
    }
    if (first.blockSize == second.blockSize && first.isSized == second.isSized)
        return {};
    return fmt::format("{} counts {} and {} counts {}, so their capacities would not mean the same{}", first.name,
                       unitsOf(first), second.name, unitsOf(second),
                       first.hasAddresses && second.hasAddresses ? "; give both one block size" : "");
}

} // namespace cachescope
