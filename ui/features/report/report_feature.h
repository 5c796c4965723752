#pragma once

#include "ui/tabs/feature.h"

namespace cachescope {

/// The exports that put the Overview and the policy panel on one page. It has no tab.
Feature reportFeature();

} // namespace cachescope
