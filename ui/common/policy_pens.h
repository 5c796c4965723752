#pragma once

#include "engine/policies/policy.h"
#include "ui/common/theme.h"

#include <map>

namespace cachescope {

/// Tells the shown policies apart. The six usual ones always have their own colours. Any other takes the first of the
/// rest that is free, going by its name, and once they are all taken, a broken line too.
class PolicyPens
{
public:
    PolicyPens(const Theme& theme, const std::vector<Policy>& shown);

    /// Grey for one that is neither shown nor usual.
    QColor color(const Policy& policy) const;
    bool isBroken(const Policy& policy) const;

private:
    Theme m_theme;
    std::map<Policy, std::size_t> m_places;
};

} // namespace cachescope
