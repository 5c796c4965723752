#include "engine/reading/records/command_detail.h"

#include "engine/core/errors.h"
#include "engine/core/text.h"

#include <fmt/format.h>

namespace cachescope {

void applyMemcachedRule(std::string_view word, CommandDetail& op)
{
    if (op.effect != Effect::Write || word == "set")
        return;
    if (word == "add")
        op.condition = Condition::IfAbsent;
    else if (isOneOf(word, "replace cas append prepend incr decr"))
        op.condition = Condition::IfPresent;
    if (isOneOf(word, "append prepend incr decr"))
        op.effect = Effect::Update;
}

Duration parseTtl(std::string_view text)
{
    if (isOneOf(lowerCased(trimmed(text)), "never none 0"))
        return Duration::max();
    const auto length = parseDuration(text);
    if (!length)
        throw UsageError(fmt::format("'{}' is no TTL; give a time with its unit (500ms, 30s, 5min, 1h, 7d), or never",
                                     printable(text)));
    return Ttl(*length) ? Ttl(*length).length() : Duration::max();
}

std::string ttlText(Duration ttl)
{
    using namespace std::chrono_literals;
    if (ttl == Duration::max())
        return "never";
    for (const auto& [unit, suffix] :
         {std::pair<Duration, const char*>{24h, "d"}, {1h, "h"}, {1min, "min"}, {1s, "s"}}) {
        if (ttl % unit == 0s)
            return fmt::format("{} {}", ttl / unit, suffix);
    }
    return fmt::format("{} ms", ttl / 1ms);
}

} // namespace cachescope
