#pragma once

#include "ui/tabs/feature.h"

namespace cachescope {

/// Recording a program, and its misses in a real processor's caches.
Feature programsFeature();

} // namespace cachescope
