#include "engine/features/stores/store_json.h"

#include "engine/features/stores/server_json.h"

#include <nlohmann/json.hpp>

namespace cachescope {

Json toJson(const StoreRules& rules)
{
    return {{"ttl", rules.ttl ? Json(ttlText(*rules.ttl)) : Json()},
            {"keeps_own_ttls", rules.keepsOwnTtls},
            {"fills", rules.fills},
            {"unwritten_absent", rules.unwrittenAreAbsent}};
}

StoreRules storeRulesFrom(const Json& json)
{
    const Json& ttl = json.at("ttl");
    return {ttl.is_null() ? std::nullopt : std::optional(parseTtl(ttl.get<std::string>())), json.at("keeps_own_ttls"),
            json.at("fills"), json.value("unwritten_absent", false)};
}

void saveStoreOptions(const ReadOptions& options, Json& json)
{
    json["key_value"] = options.playback ? Json(isStore(*options.playback)) : Json();
    json["ttl_column"] = options.columns.ttl;
    json["key_overhead"] = options.keyOverhead.count();
    json["allocator_sizes"] = options.sizesAsServer;
    json["store_rules"] = toJson(storeRulesOf(options.playback.value_or(Playback())));
}

void loadStoreOptions(const Json& json, ReadOptions& options)
{
    const StoreRules rules = json.contains("store_rules") ? storeRulesFrom(json.at("store_rules")) : StoreRules();
    if (const Json keyValue = json.value("key_value", Json()); !keyValue.is_null())
        options.playback = keyValue.get<bool>() ? storePlayback(rules) : Playback();
    options.sizesAsServer = json.value("allocator_sizes", false);
    options.columns.ttl = json.value("ttl_column", "");
    if (const Json overhead = json.value("key_overhead", Json()); !overhead.is_null())
        options.keyOverhead = Bytes(countFrom(overhead));
}

void saveStoreCounts(const TraceInfo& info, Json& json)
{
    const CommandCounts& counts = info.counts.commands;
    json["signs_of_store"] = info.counts.hasCommands;
    json["store"] =
        isStore(info)
            ? Json{{"deletes", counts.deletes}, {"ttls", counts.ttls}, {"microseconds", counts.duration.count()}}
            : Json();
    if (info.observedServer)
        json["server"] = toJson(*info.observedServer);
}

void loadStoreCounts(const Json& json, TraceInfo& info)
{
    info.counts.hasCommands = json.value("signs_of_store", false);
    if (json.contains("server"))
        info.observedServer = observedServerFrom(json.at("server"));
    if (!isStore(info))
        return;
    const Json& counts = json.at("store");
    info.counts.commands = {countFrom(counts.at("deletes")), countFrom(counts.at("ttls")),
                            Duration(std::min<std::uint64_t>(countFrom(counts.at("microseconds")), INT64_MAX))};
}

} // namespace cachescope
