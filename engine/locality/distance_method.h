#pragma once

#include "engine/core/units.h"

#include <memory>
#include <span>

namespace cachescope {

/// The number of distinct other keys since the last access to the same key.
using Distance = std::uint32_t;
inline constexpr Distance firstUse = UINT32_MAX;

class DistanceMethod
{
public:
    virtual ~DistanceMethod() = default;

    /// Writes one distance for each id, and carries on from the call before. Every id is below `keyCount`.
    virtual void measure(std::span<const KeyId> ids, std::size_t keyCount, Distance* distances) = 0;
};

std::unique_ptr<DistanceMethod> makeFastMethod();
/// The textbook methods, which the fast one is tested and measured against.
std::unique_ptr<DistanceMethod> makeTreeMethod();
std::unique_ptr<DistanceMethod> makeStackMethod();

} // namespace cachescope
