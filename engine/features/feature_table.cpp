// What the features supply to the layers below them, which declare these lists and name no feature themselves.

#include "engine/features/stores/store_rules.h"

#include <array>

namespace cachescope {

std::span<const Playback> allPlaybacks()
{
    static const std::array playbacks{storePlayback()};
    return playbacks;
}

} // namespace cachescope
