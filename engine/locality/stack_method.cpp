// Mattson's LRU stack, searched from the top: O(distance) an access.

#include "engine/locality/distance_method.h"

#include <algorithm>
#include <vector>

namespace cachescope {
namespace {

class StackMethod : public DistanceMethod
{
public:
    void measure(std::span<const KeyId> ids, std::size_t keyCount, Distance* distances) override
    {
        m_isOnStack.resize(keyCount);
        for (const KeyId id : ids) {
            Distance distance = firstUse;
            if (m_isOnStack[id]) {
                const auto found = std::find(m_stack.rbegin(), m_stack.rend(), id);
                distance = static_cast<Distance>(found - m_stack.rbegin());
                m_stack.erase(found.base() - 1);
            }
            m_isOnStack[id] = true;
            m_stack.push_back(id);
            *distances++ = distance;
        }
    }

private:
    std::vector<KeyId> m_stack;
    std::vector<bool> m_isOnStack;
};

} // namespace

std::unique_ptr<DistanceMethod> makeStackMethod()
{
    return std::make_unique<StackMethod>();
}

} // namespace cachescope
