#pragma once

#include "engine/features/programs/processor_questions.h"
#include "engine/session/saving/trace_json.h"

namespace cachescope {

/// For saved analyses. The answers must have their misses.
Json toJson(const ProcessorAnswers& answers);
/// Throws the library's exceptions, or ours, if members are missing or wrong.
ProcessorAnswers processorAnswersFrom(const Json& json);

/// For the settings.
std::string toJsonText(const Processor& processor);
/// Nothing, if the text is not what toJsonText() writes.
std::optional<Processor> processorIn(std::string_view jsonText);

} // namespace cachescope
