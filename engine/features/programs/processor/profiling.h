#pragma once

#include "engine/features/programs/processor/miss_profile.h"
#include "engine/features/programs/recording/origins.h"
#include "engine/features/programs/recording/reference_range.h"

#include <functional>
#include <stop_token>

namespace cachescope {

using ShowProfile = std::function<void(MissProfile)>;

/// Simulates the range. A grouping with more than `mostRows` culprits keeps those that rank highest at any level, and
/// the sum of the others. `showSoFar` gets the profile of the part that is done, after the first frame and then a few
/// times a second.
MissProfile missProfileOf(const ReferenceRange& range, const Processor& processor, Detail detail,
                          const std::stop_token& stop = {}, std::size_t mostRows = SIZE_MAX,
                          const ShowProfile& showSoFar = {});

} // namespace cachescope
