#pragma once

#include "engine/features/programs/processor_answers.h"
#include "engine/session/saving/trace_json.h"

namespace cachescope {

/// For saved analyses. `answers.misses` must not be null.
Json toJson(const ProcessorAnswers& answers);
/// Throws nlohmann-json's exceptions, InputError or UsageError if members are missing or wrong.
ProcessorAnswers processorAnswersFrom(const Json& json);

/// For the settings.
std::string toJsonText(const Processor& processor);
/// Nothing, if the text is not what toJsonText() writes.
std::optional<Processor> processorIn(std::string_view jsonText);

} // namespace cachescope
