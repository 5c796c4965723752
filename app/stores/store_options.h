#pragma once

#include "app/arguments.h"
#include "engine/reading/records/read_options.h"

namespace cachescope {

/// Declares --key-value and the options that imply it.
void declareStoreOptions(const Arguments& parent, ReadOptions& options);

} // namespace cachescope
