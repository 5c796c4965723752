#pragma once

#include "engine/features/programs/processor_answers.h"
#include "engine/session/results/scene.h"

namespace cachescope {

/// The parts of the Processor tab: its findings, its tables, and its two charts.
extern const Topic processorDiagnosisTopic;
extern const Topic processorMissesTopic;
extern const Topic processorWaysTopic;
extern const Topic processorReuseTopic;
/// All four, as a saved analysis holds them.
extern const Topic processorTopic;
/// The findings for a page that can do without them.
extern const Topic incidentalDiagnosisTopic;
/// The misses by call path. They take a slow pass, so the tab has them computed only after chooseCalls().
extern const Topic processorCallsTopic;
/// The processor's misses alone, for the remarks that the Overview and the report add to fully associative curves.
extern const Topic realCacheTopic;

/// The processor that the view names. Nothing means this machine's.
std::optional<Processor> chosenProcessor(const View& view);
void chooseProcessor(View& view, const std::optional<Processor>& processor);
void chooseCalls(View& view, bool areShown);
/// The chosen processor, or else this machine's.
Processor processorOf(const View& view);
/// A caption with all that a reader needs to repeat what is shown of the processor.
std::string processorSettings(const Scene& scene);

/// Whether every subject is a memory trace.
bool hasProcessor(const Scene& scene);
/// What has been computed exactly for the subject's processor and selection.
ProcessorAnswers processorAnswersIn(const Subject& subject);
/// The same with stand-ins for what is missing, for the window.
ProcessorAnswers provisionalAnswersIn(const Subject& subject);
/// Why a scene will never have answers about its processor, or nothing if they may yet come.
std::string whyNoProcessorFindings(const Scene& scene);
std::string whyNoDiagnosis(const Scene& scene);

} // namespace cachescope
