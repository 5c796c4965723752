#pragma once

#include "engine/policies/policy.h"
#include "ui/common/theme.h"

#include <map>

namespace cachescope {

/// Gives each shown policy a distinct pen. The six default policies have fixed colours. Any other gets one of the
/// remaining colours, chosen by a hash of its name and moving on if that is taken. Once all are taken, they are used
/// again with a broken line.
class PolicyPens
{
public:
    PolicyPens(const Theme& theme, const std::vector<Policy>& shown);

    /// Grey for a policy that is neither shown nor a default one.
    QColor color(const Policy& policy) const;
    bool isBroken(const Policy& policy) const;

private:
    Theme m_theme;
    std::map<Policy, std::size_t> m_places;
};

} // namespace cachescope
