#pragma once

#include "app/arguments.h"
#include "engine/analysis/view.h"

namespace cachescope {

/// These throw UsageError.
std::uint64_t countArgument(const std::string& text, std::uint64_t lowest = 0);
Bytes bytesArgument(const std::string& text);
double shareArgument(const std::string& text);
/// The index of `text` among the space-separated `words`.
std::size_t choiceArgument(const std::string& text, std::string_view words);

/// How the file is read, and what the process may use of the machine.
void declareReadOptions(Arguments arguments, ReadOptions& options);
std::string policyHelp(std::string_view defaults);
void declareUnitOption(Arguments& arguments, Unit& unit);
void declareMetricOption(Arguments& arguments, Metric& metric);
void declareSeedOption(Arguments& arguments, std::uint64_t& seed);

/// What the window, an export or a saved analysis shows.
struct ViewOptions
{
    View view;
    bool hasPolicies = false;

    void declare(Arguments arguments);
    /// Throws UsageError if the view asks for what the trace cannot give.
    void check(const TraceInfo& info) const;
};

/// Prints warnings and notes to standard error.
void reportRemarks(const TraceInfo& info);

} // namespace cachescope
