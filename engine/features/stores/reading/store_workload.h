#pragma once

#include "engine/workloads/workload.h"

namespace cachescope {

namespace workloads {
std::unique_ptr<Generator> lookAsideStore(const WorkloadSettings& settings);
} // namespace workloads

} // namespace cachescope
