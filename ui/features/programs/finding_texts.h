#pragma once

#include "engine/features/programs/diagnoses.h"
#include "ui/features/programs/miss_tables.h"

namespace cachescope {

// The words for a finding that the window and the exported pages share.

/// "Unused bytes at fleet.c:11", with what has become of it in a comparison.
QString headingOf(const DiagnosisRow& row, bool isComparison);
/// Each measure's name and value.
std::vector<std::pair<QString, QString>> evidenceOf(const CostlyLine& line);
/// "memmove (memmove.S:612): 98%"
QString libraryLineText(const LibraryLine& line, const CostlyLine& finding);
/// The engine puts the program's names between backticks.
QString withoutBackticks(const std::string& sentence);
MissTable tableOf(const Diagnoses& diagnoses);

inline constexpr std::string_view howCostsAreEstimated =
    "≈ marks an estimate, from typical latencies and a plain prefetcher. The counts are exact.";

} // namespace cachescope
