#pragma once

#include "app/arguments.h"
#include "ui/export/batch_export.h"

namespace cachescope {

/// What to export and how the charts are drawn. The selection is part of the view.
struct ExportOptions
{
    BatchExport job;
    std::optional<RecordRange> selection;
    bool startsWarm = false;
    /// Whether any of the options was given.
    bool isUsed = false;

    void declare(Arguments arguments);
};

} // namespace cachescope
