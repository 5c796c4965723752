#pragma once

#include "engine/features/programs/diagnosis/diagnosis.h"
#include "engine/session/saving/trace_json.h"

namespace cachescope {

/// For saved analyses. Reading throws nlohmann-json's exceptions or InputError if members are missing or wrong.
Json toJson(const MissCounts& counts);
MissCounts missCountsFrom(const Json& json);
Json toJson(const Diagnosis& diagnosis);
Diagnosis diagnosisFrom(const Json& json);

} // namespace cachescope
