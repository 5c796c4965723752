#pragma once

#include "engine/reading/trace/trace_info.h"
#include "engine/session/results/topic.h"

namespace cachescope {

/// For "info --json" and for saved analyses.
Json toJson(const TraceInfo& info);
/// Throws the library's exceptions, or InputError, if members are missing or wrong.
TraceInfo traceInfoFrom(const Json& json);

/// For saved analyses, and for the import choices that recent files keep.
std::string toJsonText(const ReadOptions& options);
/// The defaults, if the text is not what toJsonText() writes.
ReadOptions readOptionsFrom(std::string_view jsonText);

std::string toJsonText(const TraceInfo& info);

/// Unlike the library's conversion, refuses fractions and negative numbers.
std::uint64_t countFrom(const Json& json);
/// The index of the string among the space-separated `words`.
std::size_t choiceFrom(const Json& json, std::string_view words);

} // namespace cachescope
