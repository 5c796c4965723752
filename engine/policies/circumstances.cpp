#include "engine/policies/circumstances.h"

#include "engine/core/errors.h"

#include <fmt/format.h>

namespace cachescope {

std::string Circumstances::whyUnusable(const Policy& policy) const
{
    const PolicyKind& kind = policy.kind();
    if (!kind.make && !isSaved)
        return "comes from a plugin that is not loaded";
    if (playback.kind().playsCommands && kind.needsTheFuture())
        return fmt::format("cannot run {}, since its view of the future has no writes, deletes or expiry",
                           playback.kind().description);
    if (unit == Unit::Bytes && !kind.whyNoBytes.empty())
        return "cannot take a capacity in bytes, since " + kind.whyNoBytes;
    if (policy.admission().largest && !hasSizes)
        return "has a limit on size, and this trace has no sized objects";
    return {};
}

void Circumstances::require(const Policy& policy) const
{
    Circumstances inObjects = *this;
    inObjects.unit = Unit::Items;
    if (const std::string reason = whyUnusable(policy); !reason.empty())
        throw UsageError(
            fmt::format("{} {}{}", policy.name(), reason, inObjects.allow(policy) ? "; give one in objects" : ""));
}

} // namespace cachescope
