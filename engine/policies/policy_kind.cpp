#include "engine/policies/policy_kind.h"

#include <array>

namespace cachescope {

std::string_view titleOf(PolicyFamily family)
{
    constexpr auto titles =
        std::to_array<std::string_view>({"Simple", "By frequency", "Resisting scans", "Adapting and learning",
                                         "As servers do it", "Knowing the future", "Your own"});
    return titles.at(static_cast<std::size_t>(family));
}

} // namespace cachescope
