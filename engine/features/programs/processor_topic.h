#pragma once

#include "engine/features/programs/processor_questions.h"
#include "engine/session/results/scene.h"

namespace cachescope {

extern const Topic processorTopic;

/// Whether every subject is a memory trace.
bool hasProcessor(const Scene& scene);
/// What has been computed so far for the subject's processor and selection.
ProcessorAnswers processorAnswersIn(const Subject& subject);
/// Why a scene will never have answers about its processor, or nothing if they may yet come.
std::string whyNoProcessorFindings(const Scene& scene);

} // namespace cachescope
