#pragma once

#include "ui/tabs/feature.h"

namespace cachescope {

/// The first tab: the miss-rate curves, the reuse histogram and the working set.
Feature overviewFeature();

} // namespace cachescope
