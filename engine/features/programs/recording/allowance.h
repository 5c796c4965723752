#pragma once

#include "engine/core/units.h"

namespace cachescope {

/// How much memory a part of a recording may take once it is unpacked. A few compressed bytes can stand for gigabytes,
/// which no recorder writes, so the allowance grows in proportion to the compressed bytes that have been read.
class Allowance
{
public:
    constexpr Allowance(Bytes atFirst, std::uint64_t timesPacked)
        : m_allowed(atFirst.count())
        , m_timesPacked(timesPacked)
    {
    }

    void growFor(Bytes packed) { m_allowed += m_timesPacked * packed.count(); }
    bool covers(Bytes used) const { return used.count() <= m_allowed; }

private:
    std::uint64_t m_allowed;
    std::uint64_t m_timesPacked;
};

} // namespace cachescope
