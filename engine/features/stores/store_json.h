#pragma once

#include "engine/features/stores/store_rules.h"
#include "engine/session/saving/trace_json.h"

namespace cachescope {

Json toJson(const StoreRules& rules);
StoreRules storeRulesFrom(const Json& json);

/// A store's members of the JSON of ReadOptions and of TraceInfo. Older files lack them.
void saveStoreOptions(const ReadOptions& options, Json& json);
void loadStoreOptions(const Json& json, ReadOptions& options);
void saveStoreCounts(const TraceInfo& info, Json& json);
void loadStoreCounts(const Json& json, TraceInfo& info);

} // namespace cachescope
