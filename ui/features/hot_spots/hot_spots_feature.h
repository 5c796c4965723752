#pragma once

#include "ui/tabs/feature.h"

namespace cachescope {

/// The keys that miss most, by themselves and in groups, and the keys that are used with them.
Feature hotSpotsFeature();

} // namespace cachescope
