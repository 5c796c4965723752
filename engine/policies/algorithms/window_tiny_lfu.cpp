// W-TinyLFU (Einziger, Friedman and Manes, ACM ToS 2017): new keys enter a small LRU window. A key that leaves it
// replaces the main cache's victim only if a sketch says that it is the more popular. The main cache is a segmented
// LRU. Weights and the adaptive window (Einziger et al., Middleware 2018) follow the rules of Caffeine 3.2.

#include "engine/policies/algorithms/factories.h"
#include "engine/policies/structures/popularity.h"
#include "engine/policies/structures/weighed_lists.h"

#include <cmath>

namespace cachescope {
namespace {

/// Tunes the window's size. It keeps moving in the direction that raised the hit rate, in ever smaller steps, and goes
/// back to a full step when the hit rate jumps.
class HillClimber
{
public:
    explicit HillClimber(std::uint64_t capacity)
        : m_fullStep(static_cast<double>(capacity) / 16)
        , m_step(-m_fullStep)
    {
    }

    /// Counts an access. Returns how much the window should grow, which is 0 except at the end of each `period`.
    std::int64_t count(bool hit, std::uint64_t period)
    {
        m_hits += hit ? 1 : 0;
        if (++m_accesses < period)
            return 0;
        const double rate =
            static_cast<double>(std::exchange(m_hits, 0)) / static_cast<double>(std::exchange(m_accesses, 0));
        const double gain = rate - std::exchange(m_lastRate, rate);
        const double move = gain >= 0 ? m_step : -m_step;
        m_step = std::abs(gain) >= 0.05 ? std::copysign(m_fullStep, move) : 0.98 * move;
        return static_cast<std::int64_t>(move);
    }

private:
    double m_fullStep;
    double m_step;
    double m_lastRate = 0;
    std::uint64_t m_hits = 0;
    std::uint64_t m_accesses = 0;
};

enum class TinyLfuPart : std::uint8_t { None, Window, Probation, Protected, Count };

template <typename Weights>
class WindowTinyLfu
{
public:
    explicit WindowTinyLfu(const CacheSetup& setup)
        : m_lists(setup)
        , m_popularity(setup)
        , m_climber(setup.capacity.amount)
        , m_capacity(setup.capacity.amount)
        , m_windowShare(std::max<std::uint64_t>(1, setup.share("window")))
        , m_protectedShare(partOf(m_capacity - m_windowShare, setup.parameters["protected"]))
        , m_adapts(setup.count("adaptive") == 1)
    {
    }

    bool access(KeyId id)
    {
        m_popularity.add(id);
        const List list = m_lists.listOf(id);
        if (list != None) {
            m_lists.moveToNewest(list == Window ? Window : Protected, id);
            m_lists.spill(Protected, m_protectedShare, Probation);
        } else if (m_lists.weightOf(id) <= m_capacity) {
            makeRoom(enter(id));
        }
        if (const std::int64_t growth = m_adapts ? m_climber.count(list != None, 10 * m_popularity.entries()) : 0)
            resizeWindow(growth);
        return list != None;
    }

    std::optional<KeyId> victimFor(KeyId id) const
    {
        const std::uint64_t weight = m_lists.weightOf(id);
        return weight <= m_capacity && used() + weight > m_capacity ? std::optional(victim()) : std::nullopt;
    }

    bool contains(KeyId id) const { return m_lists.listOf(id) != None; }
    void remove(KeyId id) { m_lists.remove(id); }

    void prefetch(KeyId id) const
    {
        m_lists.prefetch(id);
        m_popularity.prefetch(id);
    }

private:
    using List = TinyLfuPart;
    using enum TinyLfuPart;

    std::uint64_t used() const
    {
        return m_lists.weight(Window) + m_lists.weight(Probation) + m_lists.weight(Protected);
    }

    KeyId victim() const
    {
        return m_lists.oldest(!m_lists.isEmpty(Probation) ? Probation
                                                          : (m_lists.isEmpty(Protected) ? Window : Protected));
    }

    /// Inserts a new key. The keys that this pushes out of the window, or the key itself if it is too large for the
    /// window, become candidates for the main cache, at the newest end of probation. Returns the first of them.
    std::optional<KeyId> enter(KeyId id)
    {
        if (m_lists.weightOf(id) > m_windowShare) {
            m_lists.pushNewest(Probation, id);
            return id;
        }
        m_lists.pushNewest(Window, id);
        const std::optional<KeyId> first =
            m_lists.weight(Window) > m_windowShare ? std::optional(m_lists.oldest(Window)) : std::nullopt;
        m_lists.spill(Window, m_windowShare, Probation);
        return first;
    }

    /// Evicts until everything fits. Each candidate in turn is compared with a victim, and the less popular goes. When
    /// the candidates run out, the window's keys take their place.
    void makeRoom(std::optional<KeyId> candidate)
    {
        for (bool triedWindow = false; used() > m_capacity;) {
            if (!candidate && !std::exchange(triedWindow, true) && !m_lists.isEmpty(Window))
                candidate = m_lists.oldest(Window);
            KeyId loser = victim();
            if (candidate && *candidate != loser) {
                loser = m_popularity.admits(*candidate, loser) ? loser : *candidate;
                candidate = m_lists.after(*candidate);
            } else {
                candidate.reset();
            }
            m_lists.remove(loser);
        }
    }

    /// The window grows or shrinks at the expense of the protected part, so probation keeps its size.
    void resizeWindow(std::int64_t growth)
    {
        growth = std::clamp(growth, 1 - static_cast<std::int64_t>(m_windowShare),
                            static_cast<std::int64_t>(m_protectedShare));
        m_windowShare += growth;
        m_protectedShare -= growth;
        m_lists.spill(Protected, m_protectedShare, Probation);
        m_lists.spill(Window, m_windowShare, Probation);
        while (growth > 0 && !m_lists.isEmpty(Probation)
               && m_lists.weight(Window) + m_lists.weightOf(m_lists.oldest(Probation)) <= m_windowShare)
            m_lists.moveToNewest(Window, m_lists.oldest(Probation));
    }

    WeighedLists<List, Weights> m_lists;
    Popularity m_popularity;
    HillClimber m_climber;
    std::uint64_t m_capacity;
    std::uint64_t m_windowShare;
    std::uint64_t m_protectedShare;
    bool m_adapts;
};

} // namespace

std::unique_ptr<Simulator> policies::windowTinyLfu(const CacheSetup& setup)
{
    return makeWeighted<WindowTinyLfu>(setup);
}

} // namespace cachescope
