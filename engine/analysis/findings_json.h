// The curves and series of a saved analysis. Reading throws the library's exceptions, or InputError.
#pragma once

#include "engine/analysis/results.h"
#include "engine/analysis/trace_json.h"

#include <set>

namespace cachescope {

const char* wordOf(Unit unit);
Unit unitFrom(const Json& json);
void require(bool condition, const char* complaint);

/// A later release may have policies that this one lacks, with no change of format. Their names go to `unknown`.
std::optional<Policy> savedPolicy(const std::string& name, std::set<std::string>& unknown);

/// What follows the focus's seed and rules, on a grid and at `exactAt`.
Json toJson(const Findings& findings, std::span<const Capacity> exactAt, const Focus& focus);
Findings findingsFrom(const Json& json, Sampling sampling, const View& view, std::set<std::string>& unknown);

Json toJson(WorkingSetSeries series);
WorkingSetSeries workingSetFrom(const Json& json);
RecordRange recordsFrom(const Json& json);

Json ttlCurvesToJson(const Answers& answers, const Scope& scope, const Focus& focus);
void giveTtlCurves(const Json& json, const Scope& scope, const Focus& focus, Answers& answers);

} // namespace cachescope
