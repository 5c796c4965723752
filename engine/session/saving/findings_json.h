// The curves and series of a saved analysis. Reading throws the library's exceptions, or InputError.
#pragma once

#include "engine/session/results/resolved_view.h"
#include "engine/session/saving/trace_json.h"

#include <set>

namespace cachescope {

Json toJson(Tally tally);
/// From the two numbers that start at index `at` of an array.
Tally tallyFrom(const Json& json, std::size_t at = 0);
const char* wordOf(Unit unit);
Unit unitFrom(const Json& json);
void require(bool condition, const char* complaint);

/// Finds the policies that a file names. It never loads a plugin.
struct SavedPolicies
{
    /// The policies that the file says come from a plugin. Their results are shown whether or not the plugin is loaded.
    std::set<std::string> ofPlugins;
    /// The names that this release does not know: a later one may add policies with no change of format.
    std::set<std::string> unknown = {};

    std::optional<Policy> find(const std::string& name);
};

/// The curves that follow the view's seed and playback, each on a grid and at the capacities in `exactAt`.
Json toJson(const Findings& findings, std::span<const Capacity> exactAt, const ResolvedView& resolved);
Findings findingsFrom(const Json& json, Sampling sampling, const View& view, SavedPolicies& policies);

Json toJson(WorkingSetSeries series);
WorkingSetSeries workingSetFrom(const Json& json);
RecordRange recordsFrom(const Json& json);

} // namespace cachescope
