#pragma once

#include "app/arguments.h"
#include "engine/session/results/view.h"

namespace cachescope {

// The parsers of an option's value throw UsageError.

std::uint64_t countArgument(const std::string& text, std::uint64_t lowest = 0);
Bytes bytesArgument(const std::string& text);
double shareArgument(const std::string& text);
/// The index of `text` among the space-separated `words`.
std::size_t choiceArgument(const std::string& text, std::string_view words);

/// Names for a help text, on lines of their own.
std::string wrappedList(const std::vector<std::string>& names);

/// How the file is read, and what the process may use of the machine.
void declareReadOptions(const Arguments& arguments, ReadOptions& options);
inline constexpr const char* seedHelp = "For what is random (default: 1)";
std::string policyHelp(std::string_view defaults);
/// --plugin must be declared before --policy, since options are taken in that order.
void declarePluginOption(Arguments& arguments, std::vector<Policy>& plugins);
void declareUnitOption(Arguments& arguments, std::optional<Unit>& unit);
void declareMetricOption(Arguments& arguments, std::optional<Metric>& metric);
void declareLatencyOption(Arguments& arguments, std::optional<Latencies>& latencies);
void declareSeedOption(Arguments& arguments, std::uint64_t& seed);

/// Prints warnings and notes to standard error.
void reportRemarks(const TraceInfo& info);
/// Prints the warnings that `info` has gained since it was `reported`, as when a replay finds damage.
void reportLaterWarnings(const TraceInfo& reported, const TraceInfo& info);

} // namespace cachescope
