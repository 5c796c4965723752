#include "app/stores/store_options.h"

#include "app/common_options.h"
#include "engine/features/stores/store_rules.h"

namespace cachescope {

void declareStoreOptions(const Arguments& parent, ReadOptions& options)
{
    using Text = const std::string&;
    // Each option means nothing outside a store, and so makes the trace one.
    const auto edit = [&options](const std::function<void(StoreRules&)>& change = [](StoreRules&) {}) {
        StoreRules rules = storeRulesOf(options.playback.value_or(Playback()));
        change(rules);
        options.playback = storePlayback(rules);
    };
    Arguments arguments = parent.under("Key-value stores");
    arguments.flag("--key-value",
                   "Only reads count; writes store, deletes remove, keys expire.\nThe options below imply it",
                   [edit] { edit(); });
    arguments.option("--ttl", "TIME", "For keys that have none: 30s, 5min, 1h, 7d", [edit](Text text) {
        edit([&](StoreRules& rules) {
            rules.ttl = parseTtl(text);
            rules.keepsOwnTtls = true;
        });
    });
    arguments.flag("--replace-ttls", "Give every key that TTL, whatever the trace says", [edit] {
        edit([](StoreRules& rules) {
            if (!rules.ttl)
                throw UsageError("--replace-ttls needs --ttl");
            rules.keepsOwnTtls = false;
        });
    });
    arguments.flag("--no-fill", "A read that misses does not store its key",
                   [edit] { edit([](StoreRules& rules) { rules.fills = false; }); });
    arguments.option(
        "--unwritten", "WHAT", "A key that is read and never written was cached (default), or is absent",
        [edit](Text text) {
            edit([&](StoreRules& rules) { rules.unwrittenAreAbsent = choiceArgument(text, "cached absent") == 1; });
        });
    arguments.flag("--allocator-sizes", "In a Redis MONITOR log: each key's memory in the server, as an estimate",
                   [edit, &options] {
                       edit();
                       options.sizesAsServer = true;
                   });
    arguments.option("--ttl-column", "COLUMN", "In a table: the TTL, in seconds, or none", [edit, &options](Text text) {
        edit();
        options.columns.ttl = text;
    });
    arguments.option("--key-overhead", "SIZE", "Added to each key's size, such as 56", [edit, &options](Text text) {
        edit();
        options.keyOverhead = parseBytes(text) == Bytes() ? Bytes() : bytesArgument(text);
    });
}

} // namespace cachescope
