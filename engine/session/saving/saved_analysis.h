#pragma once

#include "engine/session/results/results.h"

namespace cachescope {

inline constexpr std::string_view savedAnalysisSuffix = ".cachescope";

/// A larger file is neither read nor written.
inline constexpr Bytes largestSavedAnalysis{std::uint64_t{256} << 20U};

/// Tells by the suffix or the first bytes.
bool isSavedAnalysis(const std::string& path);

/// The JSON that docs/saved-analyses.md describes. Throws WriteError if it is larger than `largest`.
std::string savedAnalysisText(const Results& results, const View& view, Bytes largest = largestSavedAnalysis);

/// Throws InputError, naming the file, if it is damaged or from a newer version.
Results readSavedAnalysis(const std::string& path);
std::string unknownPoliciesWarning(const Results& saved);

} // namespace cachescope
