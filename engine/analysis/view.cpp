#include "engine/analysis/view.h"

#include "engine/core/text.h"

#include <fmt/core.h>

namespace cachescope {

std::chrono::duration<double> parseLatency(std::string_view text)
{
    const std::string lower = lowerCased(trimmed(text));
    for (const auto& [suffix, unit] :
         {std::pair{"ns", 1e-9}, {"us", 1e-6}, {"µs", 1e-6}, {"ms", 1e-3}, {"min", 60.0}, {"s", 1.0}}) {
        if (!lower.ends_with(suffix))
            continue;
        const auto number = parseReal(trimmed(std::string_view(lower).substr(0, lower.rfind(suffix))));
        if (number && *number >= 0)
            return std::chrono::duration<double>(*number * unit);
    }
    throw UsageError(
        fmt::format("'{}' is no latency; give a time with its unit: 4ns, 100us, 8ms, 1s", printable(text)));
}

bool View::shows(const Policy& policy) const
{
    return std::any_of(policies.begin(), policies.end(),
                       [&](const Policy& one) { return one.seeded(seed) == policy.seeded(seed); });
}

Records automaticWindow(std::uint64_t records)
{
    std::uint64_t window = 10;
    while (window <= records / 300)
        window *= 10;
    return Records(std::clamp<std::uint64_t>(records / 3, 1, window));
}

} // namespace cachescope
