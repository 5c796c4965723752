#pragma once

#include "engine/workloads/workload.h"

namespace cachescope {

namespace workloads {
std::unique_ptr<Generator> naiveMatrixMultiply(const WorkloadSettings& settings);
std::unique_ptr<Generator> tiledMatrixMultiply(const WorkloadSettings& settings);
std::unique_ptr<Generator> collidingMatrixMultiply(const WorkloadSettings& settings);
std::unique_ptr<Generator> paddedMatrixMultiply(const WorkloadSettings& settings);
std::unique_ptr<Generator> wideStructures(const WorkloadSettings& settings);
std::unique_ptr<Generator> sharedCounters(const WorkloadSettings& settings);
} // namespace workloads

} // namespace cachescope
