#pragma once

#include "engine/core/hashing.h"
#include "engine/policies/simulator.h"
#include "engine/policies/structures/id_lists.h"

#include <cmath>

namespace cachescope {

enum class Expert : std::uint8_t { None, Recency, Frequency, Count };

/// Two policies that each name a victim. One is followed at random, by its weight, and loses weight if its victim
/// returns while it is still remembered.
class Experts
{
public:
    Experts(const CacheSetup& setup, std::uint64_t remembered)
        : m_victims(setup.keyCount())
        , m_random(setup.seed)
        , m_remembered(remembered)
    {
    }

    /// If they agree, neither is to blame.
    KeyId choose(KeyId byRecency, KeyId byFrequency)
    {
        m_followed = Expert::None;
        if (byRecency != byFrequency)
            m_followed = m_random.unit() < m_recencyWeight ? Expert::Recency : Expert::Frequency;
        return m_followed == Expert::Recency ? byRecency : byFrequency;
    }

    Expert followed() const { return m_followed; }

    /// For what choose() has just given. Gives the victim that is forgotten in its place.
    std::optional<KeyId> remember(KeyId victim)
    {
        if (m_followed == Expert::None)
            return std::nullopt;
        m_victims.pushNewest(m_followed, victim);
        return m_victims.size(m_followed) > m_remembered ? std::optional(m_victims.popOldest(m_followed))
                                                         : std::nullopt;
    }

    /// Who evicted the key, which is then forgotten.
    Expert recall(KeyId id)
    {
        const Expert expert = m_victims.listOf(id);
        if (expert != Expert::None)
            m_victims.remove(id);
        return expert;
    }

    /// Neither weight falls below a hundredth, so that each can come back.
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

/// For an expert's order, from which the other's victims must be removed.
inline CacheSetup withRemoval(CacheSetup setup)
{
    setup.isKeyByKey = true;
    return setup;
}

} // namespace cachescope
