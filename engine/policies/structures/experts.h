#pragma once

#include "engine/core/hashing.h"
#include "engine/policies/simulator.h"
#include "engine/policies/structures/id_lists.h"

#include <cmath>

namespace cachescope {

enum class Expert : std::uint8_t { None, Recency, Frequency, Count };

/// Two policies, the experts, each name a victim. One of them is followed, chosen at random by its weight. An expert
/// loses weight if its victim returns while still in its history of victims.
class Experts
{
public:
    Experts(const CacheSetup& setup, std::uint64_t remembered)
        : m_victims(setup.keyCount())
        , m_random(setup.seed)
        , m_remembered(remembered)
    {
    }

    /// Picks one of the two victims. If they are the same key, neither expert counts as followed, so neither can be
    /// blamed.
    KeyId choose(KeyId byRecency, KeyId byFrequency)
    {
        m_followed = Expert::None;
        if (byRecency != byFrequency)
            m_followed = m_random.unit() < m_recencyWeight ? Expert::Recency : Expert::Frequency;
        return m_followed == Expert::Recency ? byRecency : byFrequency;
    }

    Expert followed() const { return m_followed; }

    /// Adds the victim that choose() has just given to the followed expert's history. Returns the key that drops out of
    /// that history, if any.
    std::optional<KeyId> remember(KeyId victim)
    {
        if (m_followed == Expert::None)
            return std::nullopt;
        m_victims.pushNewest(m_followed, victim);
        return m_victims.size(m_followed) > m_remembered ? std::optional(m_victims.popOldest(m_followed))
                                                         : std::nullopt;
    }

    /// The expert whose history holds the key, or None. The key is taken out of that history.
    Expert recall(KeyId id)
    {
        const Expert expert = m_victims.listOf(id);
        if (expert != Expert::None)
            m_victims.remove(id);
        return expert;
    }

    /// Lowers an expert's weight. Neither weight falls below a hundredth, so that each expert can recover.
    void penalize(Expert expert, double loss)
    {
        const double factor = std::exp(-loss);
        const double recency = m_recencyWeight * (expert == Expert::Recency ? factor : 1);
        const double frequency = (1 - m_recencyWeight) * (expert == Expert::Recency ? 1 : factor);
        m_recencyWeight = std::clamp(recency / (recency + frequency), 0.01, 0.99);
    }

    SeededRandom& random() { return m_random; }
    void prefetch(KeyId id) const { m_victims.prefetch(id); }

private:
    IdLists<Expert> m_victims;
    SeededRandom m_random;
    std::uint64_t m_remembered;
    double m_recencyWeight = 0.5;
    Expert m_followed = Expert::None;
};

/// The setup for an expert's PriorityOrder, which must support remove() because the other expert's victims leave it
/// too.
inline CacheSetup withRemoval(CacheSetup setup)
{
    setup.isKeyByKey = true;
    return setup;
}

} // namespace cachescope
