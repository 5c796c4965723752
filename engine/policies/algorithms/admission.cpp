#include "engine/policies/algorithms/admission.h"

#include "engine/policies/structures/popularity.h"

namespace cachescope {
namespace {

/// Applies the admission rules in front of a cache. That cache never learns of a key that is kept out.
class Gate final : public Cache
{
public:
    Gate(const CacheSetup& setup, Admission admission, std::unique_ptr<Cache> cache)
        : m_cache(std::move(cache))
        , m_sizes(*setup.excerpt.sizes)
        , m_largest(admission.largest)
        , m_wasUsed(admission.rule == Admission::Rule::SecondUse ? setup.keyCount() : 0)
    {
        if (admission.rule == Admission::Rule::TinyLfu)
            m_popularity.emplace(setup);
    }

    bool access(KeyId id) override
    {
        if (m_largest && m_sizes[id] > m_largest->count())
            return false;
        if (!m_wasUsed.empty() && !std::exchange(m_wasUsed[id], true))
            return false;
        if (m_popularity) {
            m_popularity->add(id);
            const auto victim = m_cache->contains(id) ? std::nullopt : m_cache->victimFor(id);
            if (victim && !m_popularity->admits(id, *victim))
                return false;
        }
        return m_cache->access(id);
    }

    bool contains(KeyId id) const override { return m_cache->contains(id); }
    void remove(KeyId id) override { m_cache->remove(id); }
    void noteDeadline(KeyId id, std::optional<Duration> deadline) override { m_cache->noteDeadline(id, deadline); }

    void prefetch(KeyId id) const override
    {
        m_cache->prefetch(id);
        if (m_popularity)
            m_popularity->prefetch(id);
    }

private:
    std::unique_ptr<Cache> m_cache;
    const ObjectSizes& m_sizes;
    std::optional<Bytes> m_largest;
    Column<bool> m_wasUsed;
    std::optional<Popularity> m_popularity;
};

} // namespace

std::unique_ptr<Cache> makeCache(const Policy& policy, CacheSetup setup)
{
    setup.isKeyByKey = true;
    std::unique_ptr<Simulator> made = policy.kind().make(setup);
    if (!dynamic_cast<Cache*>(made.get()))
        throw std::logic_error(policy.name() + " cannot be driven a key at a time");
    std::unique_ptr<Cache> cache(static_cast<Cache*>(made.release()));
    if (policy.admission().isOpen())
        return cache;
    return std::make_unique<Gate>(setup, policy.admission(), std::move(cache));
}

} // namespace cachescope
