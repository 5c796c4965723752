#pragma once

#include "engine/core/table_writer.h"
#include "engine/features/programs/diagnosis/diagnosis.h"
#include "engine/features/programs/processor_questions.h"

namespace cachescope {

/// Rows under named columns, which the command line prints and the window exports.
struct Table
{
    std::vector<std::string> columns;
    std::vector<std::vector<Cell>> rows = {};
};

Table levelTable(const MissProfile& profile);
/// If the profile omits rows, their sum comes last.
Table culpritTable(const MissProfile& profile, Grouping grouping, Level level, std::size_t most = SIZE_MAX);
Table diagnosisTable(const Diagnosis& diagnosis);
Table geometryTable(const GeometrySweep& sweep);
Table reuseTable(const LineReuses& reuses, Bytes line);

/// Why the profile has no rows of this grouping. Empty if it has them.
std::string whyUngroupable(const MissProfile& profile, Grouping grouping);

} // namespace cachescope
