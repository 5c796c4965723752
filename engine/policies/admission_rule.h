#pragma once

#include "engine/core/units.h"
#include "engine/policies/parameter.h"

namespace cachescope {

/// What stands in front of a policy, and may keep a key that misses out of the cache.
struct Admission
{
    enum class Rule : std::uint8_t { All, SecondUse, TinyLfu };

    Rule rule = Rule::All;
    std::optional<Bytes> largest = {};

    bool isOpen() const { return rule == Rule::All && !largest; }
    /// The parameters that set admission. The registry adds them to every policy's own.
    static std::vector<PolicyParameter> parameters();
    static Admission of(const ParameterValues& values);
};

} // namespace cachescope
