#pragma once

#include "engine/session/results/results.h"

namespace cachescope {

inline constexpr std::string_view savedAnalysisSuffix = ".cachescope";

/// By its suffix or its first bytes.
bool isSavedAnalysis(const std::string& path);

/// The JSON that docs/saved-analyses.md describes.
std::string savedAnalysisText(const Results& results, const View& view);

/// Throws InputError, naming the file, if it is damaged or from a newer version.
Results readSavedAnalysis(const std::string& path);
std::string unknownPoliciesWarning(const Results& saved);

} // namespace cachescope
