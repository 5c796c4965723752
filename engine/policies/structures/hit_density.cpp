#include "engine/policies/structures/hit_density.h"

#include <utility>

namespace cachescope {

void HitDensity::coarsen()
{
    for (std::uint32_t keyClass = 0; keyClass < classes; ++keyClass) {
        for (std::uint32_t age = 1; age < ages; ++age) {
            const Ends ends = std::exchange(m_ends[keyClass * ages + age], {});
            m_ends[keyClass * ages + age / 2].hits += ends.hits;
            m_ends[keyClass * ages + age / 2].evictions += ends.evictions;
        }
    }
    if (hasLearned())
        update();
}

void HitDensity::update()
{
    m_densities.resize(m_ends.size());
    for (std::uint32_t keyClass = 0; keyClass < classes; ++keyClass) {
        double hitsAhead = 0;
        double endsAhead = 0;
        double timeAhead = 0;
        for (std::uint32_t age = ages; age-- > 0;) {
            Ends& ends = m_ends[keyClass * ages + age];
            hitsAhead += ends.hits;
            endsAhead += ends.hits + ends.evictions;
            timeAhead += endsAhead;
            const bool isKnown = endsAhead > 1e-5 && age + 1 < ages;
            m_densities[keyClass * ages + age] = isKnown ? static_cast<float>(hitsAhead / timeAhead) : 0;
            ends = {0.9 * ends.hits, 0.9 * ends.evictions};
        }
    }
}

} // namespace cachescope
