#pragma once

#include "engine/features/programs/diagnosis/causes.h"
#include "engine/features/programs/diagnosis/surroundings.h"

namespace cachescope {

/// `cost` is that of all the line's sites with this cause.
Prescription prescriptionFor(const SiteEvidence& site, const Verdict& verdict, Nanoseconds cost,
                             const Surroundings& around);

} // namespace cachescope
