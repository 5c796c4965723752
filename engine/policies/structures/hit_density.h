#pragma once

#include <bit>
#include <cstdint>
#include <vector>

namespace cachescope {

/// LHD's model: for each class of keys and each age, the hits still to come for each unit of time still to be spent in
/// the cache. It is learned from the ages at which keys were hit and evicted.
class HitDensity
{
public:
    static constexpr std::uint32_t ages = 8192;
    static constexpr std::uint32_t classes = 15;

    /// The class of a key, from the sum of its ages at its last two hits: one class for each doubling. Class 0 is kept
    /// for keys not yet hit.
    static std::uint8_t classOf(std::uint32_t hitAges)
    {
        return static_cast<std::uint8_t>(classes - 1 - std::bit_width(hitAges < ages ? hitAges : ages - 1));
    }

    bool hasLearned() const { return !m_densities.empty(); }
    /// The hit density. Valid only if hasLearned().
    float at(std::uint32_t keyClass, std::uint32_t age) const { return m_densities[keyClass * ages + age]; }
    void countHit(std::uint32_t keyClass, std::uint32_t age) { ++m_ends[keyClass * ages + age].hits; }
    void countEviction(std::uint32_t keyClass, std::uint32_t age) { ++m_ends[keyClass * ages + age].evictions; }

    /// Recomputes the densities, and then decays the counts by a tenth.
    void update();
    /// Merges the counts of each two neighbouring ages, for when the caller doubles its unit of age.
    void coarsen();

private:
    struct Ends
    {
        double hits = 0;
        double evictions = 0;
    };

    std::vector<Ends> m_ends = std::vector<Ends>(std::size_t{classes} * ages);
    std::vector<float> m_densities;
};

} // namespace cachescope
