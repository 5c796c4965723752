#pragma once

#include "ui/tabs/feature.h"

namespace cachescope {

/// The cache's content after each access of a short trace, as textbooks draw it.
Feature stepsFeature();

} // namespace cachescope
