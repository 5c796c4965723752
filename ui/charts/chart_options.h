#pragma once

#include "engine/session/results/csv_table.h"

namespace cachescope {

/// A setting of one or more charts that is on or off. A feature can define switches of its own.
struct ChartSwitch
{
    /// The switch's name in the settings. A switch with none is not remembered.
    std::string_view key;
    bool isUsuallyOn = false;
    /// If set, the command line has no name for this switch, and sets it together with the one given here.
    const ChartSwitch* isSetWith = nullptr;
};

namespace switches {
inline constexpr ChartSwitch showsReuseTime{"reuseTime"};
inline constexpr ChartSwitch logDistance{"logDistance", true};
inline constexpr ChartSwitch logAccesses{"logAccesses"};
inline constexpr ChartSwitch logCapacity{"logCapacity", true};
inline constexpr ChartSwitch logMissRate{"logMissRate"};
inline constexpr ChartSwitch logWorkingSet{"logWorkingSet"};
/// The hit rate's chart then shows the miss rate, since that is what spans decades.
inline constexpr ChartSwitch logTimeline{"logTimeline"};
inline constexpr ChartSwitch logHeat{"logHeat", true};
inline constexpr ChartSwitch showsClockTime{"clockTime"};
inline constexpr ChartSwitch showsWholeRange{};
} // namespace switches

/// Names an x axis. The charts that share one are zoomed together.
struct ZoomedAxis
{
    std::string_view name;

    auto operator<=>(const ZoomedAxis&) const = default;
};

namespace axes {
inline constexpr ZoomedAxis reuse{"reuse"};
inline constexpr ZoomedAxis capacity{"capacity"};
inline constexpr ZoomedAxis time{"time"};
} // namespace axes

/// How the charts are drawn. None of it changes a number.
class ChartOptions
{
public:
    /// The row that is selected in the policy table.
    std::optional<Policy> chosenPolicy;
    /// The row or the legend's entry under the pointer.
    std::optional<Policy> hoveredPolicy;
    /// What is picked in the features' own pages. It is dropped when another trace is opened.
    FeatureChoices choices;

    bool isOn(const ChartSwitch& chartSwitch) const;
    /// Whether the user has set the switch. Until then, suitTo() sets some switches by the data.
    bool isChosen(const ChartSwitch& chartSwitch) const { return m_chosen.contains(&chartSwitch); }
    void choose(const ChartSwitch& chartSwitch, bool isOn) { m_chosen[&chartSwitch] = isOn; }
    void suitTo(const Scene& scene);

    Zoom zoom(ZoomedAxis axis) const;
    void setZoom(ZoomedAxis axis, Zoom zoom);
    void resetZooms() { m_zooms.clear(); }

    bool operator==(const ChartOptions&) const = default;

private:
    std::map<const ChartSwitch*, bool> m_chosen;
    std::map<const ChartSwitch*, bool> m_suited;
    std::map<ZoomedAxis, Interval> m_zooms;
};

} // namespace cachescope
