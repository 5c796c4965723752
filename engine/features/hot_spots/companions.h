#pragma once

#include "engine/features/hot_spots/hot_spots.h"

namespace cachescope {

/// A key that is used in the same stretches of time as another.
struct Companion
{
    std::string name;
    /// The windows that hold both keys.
    std::uint64_t together = 0;
    /// Their share of all windows.
    double support = 0;
    /// Their share of the windows that hold the chosen key.
    double confidence = 0;
    /// How many times more often than if the two were independent.
    double lift = 0;
};

struct Companions
{
    std::uint64_t accessesPerWindow = 0;
    /// Highest lift first. A pair that met only once is left out: its lift says nothing.
    std::vector<Companion> ranked;
};

/// Among the hot spots at that capacity.
struct CompanionsOf
{
    using Answer = Companions;

    Scope scope;
    Capacity capacity;
    KeyId key = 0;
    Policy policy = lruPolicy();

    Work<Answer> prepare(Asker& asker) const;
    auto operator<=>(const CompanionsOf&) const = default;
};

/// Those of the view's key, if it has one.
extern const Topic companionsTopic;

/// Null while they are being computed.
std::shared_ptr<const Companions> companionsIn(const Subject& subject);
std::string companionsCsv(const Scene& scene);

} // namespace cachescope
