// ARC's four lists, in two forms. The stamped form is faster, but only the linked form can name its oldest key or
// remove one.
#pragma once

#include "engine/policies/simulator.h"
#include "engine/policies/structures/id_lists.h"

#include <bit>

namespace cachescope {

enum class ArcList : std::uint8_t { None, Recent, Frequent, RecentGhost, FrequentGhost, Count };

constexpr ArcList ghostsOf(ArcList resident)
{
    return resident == ArcList::Recent ? ArcList::RecentGhost : ArcList::FrequentGhost;
}

struct LinkedArcLists : IdLists<ArcList>
{
    explicit LinkedArcLists(const CacheSetup& setup)
        : IdLists(setup.keyCount())
    {
    }

    void demoteOldest(ArcList resident) { pushNewest(ghostsOf(resident), popOldest(resident)); }
    void forgetOldest(ArcList ghosts) { popOldest(ghosts); }
};

/// A resident list and its ghost list form one sequence in order of use, called a side. A key's stamp is its side and
/// its place in that sequence, and a bit for each place says whether a key is still there. An eviction then only moves
/// the boundary between the two lists, and no neighbouring node has to be fetched from memory.
class StampedArcLists
{
public:
    explicit StampedArcLists(const CacheSetup& setup)
        : m_stamps(setup.keyCount())
        , m_held(sides * (setup.excerpt.range.length() / 64 + 1))
    {
    }

    ArcList listOf(KeyId id) const
    {
        const std::uint64_t place = m_stamps[id] / sides;
        const std::size_t side = m_stamps[id] % sides;
        if (place >= m_starts[side])
            return static_cast<ArcList>(side + 1);
        return place >= m_starts[sides + side] ? static_cast<ArcList>(sides + side + 1) : ArcList::None;
    }

    std::size_t size(ArcList list) const { return m_sizes[indexOf(list)]; }
    void prefetch(KeyId id) const { m_stamps.prefetch(id); }

    void pushNewest(ArcList resident, KeyId id)
    {
        const std::size_t side = indexOf(resident);
        const std::uint64_t place = m_ends[side]++;
        wordOf(side, place) |= std::uint64_t{1} << place % 64;
        m_stamps[id] = place * sides + side;
        ++m_sizes[side];
    }

    void moveToNewest(ArcList resident, KeyId id)
    {
        const std::uint64_t place = m_stamps[id] / sides;
        const std::size_t side = m_stamps[id] % sides;
        wordOf(side, place) &= ~(std::uint64_t{1} << place % 64);
        --m_sizes[place >= m_starts[side] ? side : sides + side];
        pushNewest(resident, id);
    }

    void demoteOldest(ArcList resident)
    {
        passOldest(indexOf(resident));
        ++m_sizes[indexOf(ghostsOf(resident))];
    }

    void forgetOldest(ArcList ghosts) { passOldest(indexOf(ghosts)); }

private:
    static constexpr std::size_t sides = 2;

    static constexpr std::size_t indexOf(ArcList list) { return static_cast<std::size_t>(list) - 1; }
    std::uint64_t& wordOf(std::size_t side, std::uint64_t place) { return m_held[place / 64 * sides + side]; }

    void passOldest(std::size_t index)
    {
        std::uint64_t place = m_starts[index];
        std::uint64_t word = wordOf(index % sides, place) >> place % 64;
        while (word == 0) {
            place = (place | 63U) + 1;
            word = wordOf(index % sides, place);
        }
        m_starts[index] = place + static_cast<std::uint64_t>(std::countr_zero(word)) + 1;
        --m_sizes[index];
    }

    Column<std::uint64_t> m_stamps;
    Column<std::uint64_t> m_held;
    /// Places count from 1, so a key that was never used lies before every list.
    std::array<std::uint64_t, 2 * sides> m_starts{1, 1, 1, 1};
    std::array<std::uint64_t, sides> m_ends{1, 1};
    std::array<std::size_t, 2 * sides> m_sizes{};
};

} // namespace cachescope
