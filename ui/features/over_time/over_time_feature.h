#pragma once

#include "ui/tabs/feature.h"

namespace cachescope {

/// The charts that share the time axis.
Feature overTimeFeature();

} // namespace cachescope
