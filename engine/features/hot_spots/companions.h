#pragma once

#include "engine/features/hot_spots/hot_spots.h"

namespace cachescope {

/// A key that is used in the same stretches of time as another.
struct Companion
{
    std::string name;
    /// The windows that hold both keys.
    std::uint64_t together = 0;
    /// `together` as a share of all windows.
    double support = 0;
    /// `together` as a share of the windows that hold the chosen key.
    double confidence = 0;
    /// How many times more often the keys meet than if they were independent.
    double lift = 0;
};

struct Companions
{
    std::uint64_t accessesPerWindow = 0;
    /// Highest lift first. A pair that met only once is left out: its lift says nothing.
    std::vector<Companion> ranked;
};

/// A key's companions among the hot spots at that capacity.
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

/// The companions of the key that the view names, if it names one.
extern const Topic companionsTopic;

/// Null while the companions are being computed.
std::shared_ptr<const Companions> companionsIn(const Subject& subject);
std::string companionsCsv(const Scene& scene);

} // namespace cachescope
