// The curves and series of a saved analysis. Reading throws the library's exceptions, or InputError.
#pragma once

#include "engine/session/results/results.h"
#include "engine/session/saving/trace_json.h"

#include <set>

namespace cachescope {

const char* wordOf(Unit unit);
Unit unitFrom(const Json& json);
void require(bool condition, const char* complaint);

/// Finds the policies that a file names. It never loads a plugin.
struct SavedPolicies
{
    /// Those that the file says are a plugin's. Their results are shown whether or not it is loaded.
    std::set<std::string> ofPlugins;
    /// A later release may have policies that this one lacks, with no change of format.
    std::set<std::string> unknown = {};

    std::optional<Policy> find(const std::string& name);
};

/// What follows the resolved view's seed and rules, on a grid and at `exactAt`.
Json toJson(const Findings& findings, std::span<const Capacity> exactAt, const ResolvedView& resolved);
Findings findingsFrom(const Json& json, Sampling sampling, const View& view, SavedPolicies& policies);

Json toJson(const WritesOf::Answer& writes);
void giveWrites(const Json& json, const WritesOf& question, Answers& answers);

Json toJson(WorkingSetSeries series);
WorkingSetSeries workingSetFrom(const Json& json);
RecordRange recordsFrom(const Json& json);

Json ttlCurvesToJson(const Answers& answers, const Scope& scope, const ResolvedView& resolved);
void giveTtlCurves(const Json& json, const Scope& scope, const ResolvedView& resolved, Answers& answers);

} // namespace cachescope
