#include "engine/features/stores/server_json.h"

#include "engine/core/text.h"
#include "engine/session/saving/trace_json.h"

#include <nlohmann/json.hpp>

namespace cachescope {

Json toJson(const ObservedServer& server)
{
    return {{"version", server.version},
            {"maxmemory_policy", server.ownPolicy},
            {"policy", server.policy},
            {"maxmemory", server.limit.count()},
            {"base_bytes", server.base.count()},
            {"capture_bytes", server.takenByCapture.count()},
            {"used_bytes", server.used.count()},
            {"warmup_records", server.warmup.count()},
            {"hits", server.hits},
            {"misses", server.misses},
            {"refused_writes", server.refusedWrites},
            {"lacks_most_unwritten", server.lacksMostUnwritten}};
}

ObservedServer observedServerFrom(const Json& json)
{
    const auto text = [&](const char* name) { return printable(json.at(name).get<std::string>()); };
    // Sums of a few of these must not overflow.
    const auto count = [&](const char* name) { return std::min<std::uint64_t>(countFrom(json.at(name)), 1ULL << 60U); };
    return {text("version"),
            text("maxmemory_policy"),
            text("policy"),
            Bytes(count("maxmemory")),
            Bytes(count("base_bytes")),
            Bytes(count("capture_bytes")),
            Bytes(count("used_bytes")),
            Records(count("warmup_records")),
            count("hits"),
            count("misses"),
            count("refused_writes"),
            json.at("lacks_most_unwritten").get<bool>()};
}

} // namespace cachescope
