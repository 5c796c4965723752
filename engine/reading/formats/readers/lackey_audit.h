#pragma once

#include "engine/reading/records/audit.h"

#include <memory>

namespace cachescope {

/// Notices a lackey log that is cut, ends at an exec, mixes address spaces, or lacks instructions that it counted.
std::unique_ptr<Audit> makeLackeyAudit();

} // namespace cachescope
