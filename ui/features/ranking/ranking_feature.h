#pragma once

#include "ui/tabs/feature.h"

namespace cachescope {

/// Every policy at capacity A, best first.
Feature rankingFeature();

} // namespace cachescope
