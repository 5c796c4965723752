// W-TinyLFU (Einziger, Friedman and Manes, ACM ToS 2017): new keys enter an LRU window of 1% of the cache. A key that
// leaves it replaces the main cache's victim only if a sketch says that it is the more popular. The main cache is a
// segmented LRU, 80% of it protected.

#include "engine/policies/factories.h"
#include "engine/policies/frequency_sketch.h"
#include "engine/policies/id_lists.h"

namespace cachescope {
namespace {

class WindowTinyLfu
{
public:
    explicit WindowTinyLfu(const CacheSetup& setup)
        : m_lists(setup.keyCount())
        , m_sketch(setup.mostResident())
        , m_ordinals(setup.keyCount())
        , m_windowCapacity(std::max<std::size_t>(1, setup.mostResident() / 100))
        , m_mainCapacity(setup.mostResident() - m_windowCapacity)
    {
    }

    bool access(KeyId id)
    {
        if (m_ordinals[id] == 0)
            m_ordinals[id] = ++m_seen;
        m_sketch.add(m_ordinals[id]);

        const List list = m_lists.listOf(id);
        if (list == None) {
            m_lists.pushNewest(Window, id);
            if (m_lists.size(Window) > m_windowCapacity)
                offerToMain(m_lists.popOldest(Window));
            return false;
        }
        m_lists.moveToNewest(list == Window ? Window : Protected, id);
        if (m_lists.size(Protected) > m_mainCapacity * 4 / 5)
            m_lists.pushNewest(Probation, m_lists.popOldest(Protected));
        return true;
    }

    bool contains(KeyId id) const { return m_lists.listOf(id) != None; }
    void remove(KeyId id) { m_lists.remove(id); }

    void prefetch(KeyId id) const
    {
        m_lists.prefetch(id);
        m_ordinals.prefetch(id);
    }

private:
    enum class List : std::uint8_t { None, Window, Probation, Protected, Count };
    using enum List;

    void offerToMain(KeyId candidate)
    {
        if (m_lists.size(Probation) + m_lists.size(Protected) == m_mainCapacity) {
            if (m_mainCapacity == 0 || popularityOf(candidate) <= popularityOf(m_lists.oldest(Probation)))
                return;
            m_lists.popOldest(Probation);
        }
        m_lists.pushNewest(Probation, candidate);
    }

    unsigned popularityOf(KeyId id) const { return m_sketch.estimate(m_ordinals[id]); }

    IdLists<List> m_lists;
    FrequencySketch m_sketch;
    /// Keys are hashed by their order of first use here, so a selection gives the same result as --skip.
    Column<std::uint32_t> m_ordinals;
    std::uint32_t m_seen = 0;
    std::size_t m_windowCapacity;
    std::size_t m_mainCapacity;
};

} // namespace

std::unique_ptr<Simulator> policies::windowTinyLfu(const CacheSetup& setup)
{
    return makeSimulator<WindowTinyLfu>(setup);
}

} // namespace cachescope
