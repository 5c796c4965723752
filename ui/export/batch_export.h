#pragma once

#include "ui/export/exhibit.h"
#include "ui/state/trace_slot.h"

namespace cachescope {

/// An export with no window, from the command line.
struct BatchExport
{
    std::string folder;
    /// If empty, the exhibits that are included by default, in whichever of the formats each has.
    std::vector<const Exhibit*> exhibits;
    /// Adds nearly every exhibit. Those that the traces cannot give are then left out, rather than an error.
    bool wantsAll = false;
    std::vector<ExportFormat> formats{ExportFormat::Png};
    QSize size = defaultExportSize;
    ChartOptions chartOptions;
    /// The part of the capacity axis to show. It is resolved once the trace is read.
    std::optional<std::array<CapacitySpec, 2>> capacityZoom;

    struct Hooks
    {
        /// Sees each trace before the long work starts, and may throw.
        std::function<void(const Results&)> loaded;
        /// Gives the view that the options ask for: of the first trace, and of a compared saved analysis.
        std::function<View(const Results&)> viewFor;
        std::function<void(const std::string& path)> written;
        std::function<void(const std::string& message)> warned;
    };

    /// Waits for every figure to be exact, then writes the files. A second trace is compared with the first.
    /// If the work for an exhibit fails, the others are written before that failure is thrown.
    void run(const std::vector<OpenRequest>& traces, const Hooks& hooks) const;
};

} // namespace cachescope
