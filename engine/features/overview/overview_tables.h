#pragma once

#include "engine/session/results/csv_table.h"

namespace cachescope {

enum class ReuseMeasure : std::uint8_t { Distance, Time };

namespace csv {
std::string histogram(const Scene& scene, ReuseMeasure measure, bool equalWidthBins, Zoom zoom);
std::string missRateCurves(const Scene& scene, Zoom zoom);
std::string workingSet(const Scene& scene, Zoom zoom);
} // namespace csv

} // namespace cachescope
