// Greedy-Dual-Size-Frequency (Cherkasova, HP Labs, 1998): priority = age + count / size. Many small objects earn more
// hits than one large one. Where objects have no sizes it is LFUDA.

#include "engine/policies/evicting_cache.h"
#include "engine/policies/priority_order.h"
#include "engine/policies/registry.h"

namespace cachescope {
namespace {

class ByCountPerByte
{
public:
    using Priority = double;

    explicit ByCountPerByte(const CacheSetup& setup)
        : m_sizes(setup)
    {
    }

    Priority priority(Priority age, std::uint32_t count, KeyId id) const
    {
        return age + count / static_cast<double>(std::max<std::uint64_t>(m_sizes(id), 1));
    }

private:
    ByteWeights m_sizes;
};

} // namespace

std::unique_ptr<Simulator> policies::gdsf(const CacheSetup& setup)
{
    return makeEvicting<PriorityOrder<ByCountPerByte>>(setup);
}

} // namespace cachescope
