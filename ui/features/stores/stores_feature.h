#pragma once

#include "ui/tabs/feature.h"

namespace cachescope {

/// Key-value stores: why they miss, and what a TTL changes.
Feature storesFeature();

} // namespace cachescope
