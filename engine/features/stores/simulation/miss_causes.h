#pragma once

#include "engine/curves/miss_curve.h"

#include <array>

namespace cachescope {

/// Why a read of a store missed. Only Evicted is for lack of room.
enum class MissCause : std::uint8_t { NeverStored, Expired, Deleted, Evicted };

inline constexpr std::array allMissCauses{MissCause::NeverStored, MissCause::Expired, MissCause::Deleted,
                                          MissCause::Evicted};
/// For columns and saved files.
inline constexpr std::string_view missCauseNames = "never_stored expired deleted evicted";

/// The cause's place in a list of MissCauses.
constexpr std::size_t indexOf(MissCause cause)
{
    return static_cast<std::size_t>(cause);
}

template <typename T>
struct ByCause
{
    std::array<T, allMissCauses.size()> values{};

    T& operator[](MissCause cause) { return values[indexOf(cause)]; }
    const T& operator[](MissCause cause) const { return values[indexOf(cause)]; }
    bool operator==(const ByCause&) const = default;
};

} // namespace cachescope
