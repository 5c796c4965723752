#include "engine/features/programs/processor/cache_sets.h"

#include <vector>

namespace cachescope {

void TimedSets::rankLinesOutsideShadow(const Geometry& geometry, const SetArray& sets, ShadowCache& shadow)
{
    std::vector<KeyId> outside;
    for (std::uint64_t set = 0; set < geometry.sets; ++set) {
        outside.clear();
        for (const KeyId id : sets.setOf(set)) {
            if (id != 0 && !shadow.stateOf(id).has(LineState::inShadow))
                outside.push_back(id);
        }
        std::ranges::sort(outside, {}, [&](KeyId id) { return shadow.stateOf(id).time(); });
        std::uint32_t rank = 0;
        for (const KeyId id : outside)
            shadow.stateOf(id).setTime(++rank);
    }
}

} // namespace cachescope
