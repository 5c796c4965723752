#pragma once

#include "engine/reading/formats/columns/column_layout.h"
#include "engine/reading/formats/tables/table_columns.h"

namespace cachescope {

/// Finds the time, unless the user chose it, and works out its unit or the order of its dates. A column that cannot
/// be understood is ignored, with a note.
void interpretClock(TableColumns& columns, bool isChosen, ColumnLayout& layout, Reading& reading);

} // namespace cachescope
