#pragma once

#include "app/arguments.h"
#include "app/programs/processor_options.h"
#include "engine/session/results/view.h"

namespace cachescope {

/// These throw UsageError.
std::uint64_t countArgument(const std::string& text, std::uint64_t lowest = 0);
Bytes bytesArgument(const std::string& text);
double shareArgument(const std::string& text);
/// The index of `text` among the space-separated `words`.
std::size_t choiceArgument(const std::string& text, std::string_view words);

/// Names for a help text, on lines of their own.
std::string wrappedList(const std::vector<std::string>& names);

/// How the file is read, and what the process may use of the machine.
void declareReadOptions(const Arguments& arguments, ReadOptions& options);
std::string policyHelp(std::string_view defaults);
/// It must be declared before --policy, since options are taken in that order.
void declarePluginOption(Arguments& arguments, std::vector<Policy>& plugins);
void declareUnitOption(Arguments& arguments, std::optional<Unit>& unit);
void declareMetricOption(Arguments& arguments, std::optional<Metric>& metric);
void declareLatencyOption(Arguments& arguments, std::optional<Latencies>& latencies);
void declareSeedOption(Arguments& arguments, std::uint64_t& seed);

/// What the window, an export or a saved analysis shows.
class ViewOptions
{
public:
    void declare(Arguments arguments);

    /// `view`, changed by the options that were given.
    View appliedTo(View view) const;
    /// With the usual policies for that trace, if none were given.
    View appliedTo(View view, const TraceInfo& info) const;
    /// Throws UsageError if the options ask for what the trace cannot give.
    void check(const TraceInfo& info) const;

private:
    std::optional<std::vector<Policy>> m_policies;
    std::vector<Policy> m_plugins;
    std::vector<CapacitySpec> m_capacities;
    std::optional<Unit> m_unit;
    std::optional<Metric> m_metric;
    std::optional<std::uint64_t> m_seed;
    ProcessorOptions m_processor;
    /// For the members whose default is "not given".
    View m_given;
};

/// Throws UsageError if a processor's caches cannot be simulated on it.
void requireMemoryTrace(const TraceInfo& info);

/// Prints warnings and notes to standard error.
void reportRemarks(const TraceInfo& info);

} // namespace cachescope
