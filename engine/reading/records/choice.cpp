#include "engine/reading/records/choice.h"

namespace cachescope {
namespace {

template <typename Target>
Target overlaid(Target target, const Choice& choice)
{
    const auto take = []<typename Value>(Value& into, const Value& chosen) {
        if (chosen != Value())
            into = chosen;
    };
    take(target.member, choice.member);
    take(target.format, choice.format);
    take(target.separator, choice.separator);
    take(target.hasHeader, choice.hasHeader);
    for (const auto role : {&ColumnChoices::key, &ColumnChoices::size, &ColumnChoices::time, &ColumnChoices::op,
                            &ColumnChoices::volume, &ColumnChoices::ttl})
        take(target.columns.*role, choice.columns.*role);
    take(target.addressUnit, choice.addressUnit);
    take(target.sizeUnit, choice.sizeUnit);
    if (choice.ops)
        target.ops = *choice.ops;
    return target;
}

} // namespace

ReadOptions Choice::appliedTo(ReadOptions options) const
{
    return overlaid(std::move(options), *this);
}

Choice Choice::over(Choice base) const
{
    base.label = label;
    return overlaid(std::move(base), *this);
}

} // namespace cachescope
