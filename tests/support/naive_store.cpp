#include "tests/support/naive_store.h"

#include "engine/core/hashing.h"
#include "tests/support/naive_policies.h"

#include <fmt/format.h>

#include <map>

namespace cachescope::naive {

std::vector<StoreRequest> mixedRequests(unsigned seed, std::size_t length, std::uint64_t keys, bool withTtls)
{
    SeededRandom random(seed);
    std::vector<StoreRequest> requests;
    for (const std::uint64_t key : test::mixedKeys(seed, length, keys)) {
        const std::uint64_t draw = random.below(20);
        const char* op = draw < 12 ? "get" : (draw < 18 ? "set" : "delete");
        const auto time = static_cast<std::int64_t>(3 + requests.size() / 4 - random.below(3));
        requests.push_back(
            {time, op, key, withTtls && draw > 10 ? static_cast<std::int64_t>(random.below(4) * random.below(30)) : 0});
    }
    return requests;
}

std::string storeTable(const std::vector<StoreRequest>& requests, std::uint64_t largest)
{
    std::string text = "time_s,op,key,size,ttl\n";
    for (const auto& [time, op, key, ttl] : requests)
        text += fmt::format("{},{},{},{},{}\n", time, op, key, test::sizeOfKey(key, largest), ttl);
    return text;
}

std::string storeOutcomes(std::string_view policy, const std::vector<StoreRequest>& requests, const Cache& cache,
                          std::int64_t usualTtl, bool fills)
{
    Keys uses;
    const Rules rules = rulesOf(policy, uses, cache);
    std::map<Key, std::int64_t> deadlines;
    std::map<Key, std::int64_t> written;
    std::map<Key, bool> deleted;
    // When each key was last read, unless a delete has come since.
    std::map<Key, std::int64_t> readAt;
    std::int64_t now = 0;
    const auto use = [&](Key key) {
        uses.push_back(key);
        rules.access(uses.size() - 1);
        return rules.has(key);
    };
    const auto deadlineOf = [&](std::int64_t ttl) {
        return ttl == 0 && usualTtl == 0 ? INT64_MAX : now + (ttl == 0 ? usualTtl : ttl);
    };
    const auto store = [&](Key key, std::int64_t ttl) {
        if (use(key)) {
            deadlines[key] = deadlineOf(ttl);
            deleted[key] = false;
        }
    };
    const auto write = [&](Key key, std::int64_t ttl) {
        const bool wasStored = deadlines.contains(key) && !deleted[key];
        const bool hasJustExpired =
            wasStored && readAt.contains(key) && deadlines[key] > readAt[key] && deadlines[key] <= now;
        if (!fills || !readAt.contains(key) || now > readAt[key] + 1 || hasJustExpired)
            store(key, ttl);
        else if (wasStored && deadlines[key] > now)
            deadlines[key] = deadlineOf(ttl);
    };

    std::string outcomes;
    for (const auto& [time, op, key, ttl] : requests) {
        now = std::max(now, time);
        for (const auto& [other, deadline] : deadlines) {
            if (deadline <= now && rules.has(other))
                rules.remove(other);
        }
        if (op == "set") {
            write(key, written[key] = ttl);
        } else if (op == "delete") {
            deleted[key] = true;
            readAt.erase(key);
            if (rules.has(key))
                rules.remove(key);
        } else if (rules.has(key)) {
            readAt[key] = now;
            use(key);
            outcomes += 'h';
        } else {
            outcomes += !deadlines.contains(key) ? 'n' : (deleted[key] ? 'd' : (deadlines[key] <= now ? 'x' : 'e'));
            readAt[key] = now;
            if (fills)
                store(key, ttl == 0 ? written[key] : ttl);
        }
    }
    return outcomes;
}

} // namespace cachescope::naive
