#pragma once

#include "engine/core/column.h"
#include "engine/core/hashing.h"

#include <cmath>
#include <vector>

namespace cachescope {

/// Draws rank k, from 0, with a probability proportional to (k + 1)^-skew, in constant time by Walker's alias method.
class ZipfDraws
{
public:
    ZipfDraws(std::uint64_t keys, double skew)
        : m_slots(keys)
    {
        Column<double> weights(keys);
        double total = 0;
        for (std::uint64_t rank = 0; rank < keys; ++rank)
            total += weights[rank] = std::pow(static_cast<double>(rank + 1), -skew);
        for (double& weight : weights)
            weight *= static_cast<double>(keys) / total;

        // Weights fall with rank, so the donors are at the front and those that need topping up at the back.
        std::uint64_t donor = 0;
        const auto topUp = [&](std::uint64_t rank, std::uint64_t from) {
            m_slots[rank] = {static_cast<float>(weights[rank]), static_cast<std::uint32_t>(from)};
            weights[from] -= 1 - weights[rank];
        };
        for (std::uint64_t needy = keys - 1; donor < needy;) {
            if (weights[donor] >= 1) {
                topUp(needy--, donor);
            } else {
                topUp(donor, donor + 1);
                ++donor;
            }
        }
        m_slots[donor] = {1, static_cast<std::uint32_t>(donor)};
    }

    /// Many at once, so that their cache misses overlap.
    std::span<const std::uint32_t> draw(SeededRandom& random, std::size_t count)
    {
        m_ranks.resize(count);
        for (std::uint32_t& rank : m_ranks) {
            const auto own = static_cast<std::uint32_t>(random.below(m_slots.size()));
            const Slot slot = m_slots[own];
            const auto takesAlias = static_cast<std::uint32_t>(random.unit() >= slot.ownShare);
            rank = own + (slot.alias - own) * takesAlias;
        }
        return m_ranks;
    }

private:
    struct Slot
    {
        float ownShare;
        std::uint32_t alias;
    };

    Column<Slot> m_slots;
    std::vector<std::uint32_t> m_ranks;
};

} // namespace cachescope
