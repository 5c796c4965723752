#pragma once

#include "engine/features/programs/processor/call_tree.h"

namespace cachescope {

/// The misses by line, and what each call costs in all, for KCachegrind and callgrind_annotate. `calls` may be empty.
std::string callgrindText(const MissProfile& profile, const CallTree& calls, const std::string& traceName);

} // namespace cachescope
