#include "engine/policies/admission_rule.h"

namespace cachescope {

std::vector<PolicyParameter> Admission::parameters()
{
    return {{"admit", "Which misses enter: all, all but a key's first, or those more popular than the victim", 0, 0, 2,
             PolicyParameter::Type::Word, "all second-use tinylfu"},
            {"max-size", "Larger objects stay out", 0, 0, 0x1p53, PolicyParameter::Type::Size}};
}

Admission Admission::of(const ParameterValues& values)
{
    const Bytes largest(static_cast<std::uint64_t>(values["max-size"]));
    return {static_cast<Rule>(static_cast<int>(values["admit"])),
            largest == Bytes() ? std::nullopt : std::optional(largest)};
}

} // namespace cachescope
