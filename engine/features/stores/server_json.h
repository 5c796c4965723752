#pragma once

#include "engine/reading/records/observed_server.h"

#include <nlohmann/json_fwd.hpp>

namespace cachescope {

/// For captures and saved analyses. Reading throws nlohmann-json's exceptions or InputError.
nlohmann::ordered_json toJson(const ObservedServer& server);
ObservedServer observedServerFrom(const nlohmann::ordered_json& json);

} // namespace cachescope
