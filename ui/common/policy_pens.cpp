#include "ui/common/policy_pens.h"

#include "engine/policies/registry.h"

#include <set>

namespace cachescope {
namespace {

/// The colours of defaultPolicies(), in that order. They follow Okabe and Ito's palette for colour-blind readers.
constexpr auto usualColors = std::to_array<QRgb>({0x222b36, 0x0072b2, 0x009e73, 0xe69f00, 0xd55e00, 0xcc79a7});
constexpr auto otherColors =
    std::to_array<QRgb>({0x56b4e9, 0x6f42c1, 0x8fa31e, 0x882255, 0x8c6d31, 0xe6288c, 0x17c3b8});
/// The dark theme has its own list, since some of `otherColors`, if merely lightened, would look like `usualColors`.
constexpr auto otherColorsOnDark =
    std::to_array<QRgb>({0x4a63ff, 0xa06bff, 0xa8d13a, 0xff3b4a, 0x977c46, 0xf03fd0, 0x2ee6dc});

} // namespace

PolicyPens::PolicyPens(const Theme& theme, const std::vector<Policy>& shown)
    : m_theme(theme)
{
    static const std::vector<Policy> usual = defaultPolicies();
    for (const Policy& policy : usual)
        m_places.emplace(policy, m_places.size());
    std::set<std::size_t> taken;
    for (const Policy& policy : shown) {
        if (m_places.contains(policy.alone()))
            continue;
        const std::size_t round = taken.size() - taken.size() % otherColors.size();
        std::size_t wish = qChecksum(policy.name());
        while (!taken.insert(round + wish % otherColors.size()).second)
            ++wish;
        m_places.emplace(policy.alone(), usualColors.size() + round + wish % otherColors.size());
    }
}

QColor PolicyPens::color(const Policy& policy) const
{
    const auto found = m_places.find(policy.alone());
    if (found == m_places.end())
        return m_theme.border;
    const std::size_t place = found->second;
    if (place >= usualColors.size())
        return (m_theme.isDark ? otherColorsOnDark : otherColors).at((place - usualColors.size()) % otherColors.size());
    const QColor own(usualColors.at(place));
    if (!m_theme.isDark)
        return own;
    return place == 0 ? m_theme.text : blend(own, Qt::white, qGray(own.rgb()) < 90 ? 0.35 : 0.1);
}

bool PolicyPens::isBroken(const Policy& policy) const
{
    const auto found = m_places.find(policy.alone());
    return found != m_places.end() && found->second >= usualColors.size() + otherColors.size();
}

} // namespace cachescope
