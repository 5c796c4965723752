#pragma once

#include "engine/features/programs/processor/miss_profile.h"

namespace cachescope {

/// Finds the rows that mean the same line, function or variable in the profiles of two builds of a program.
class CulpritPairing
{
public:
    using Rows = std::vector<const CulpritCounts*>;

    /// The profiles must outlive this.
    CulpritPairing(const MissProfile& first, const MissProfile& second);

    /// For a culprit of profile `side` (0 or 1): the rows of each profile that are shown as one. That is one row of
    /// each at most, except beside an analysis that summed up functions of one name.
    std::array<Rows, 2> rowsOf(const Culprit& culprit, std::size_t side) const;

private:
    /// With the paths that the other profile has for its files.
    Culprit translated(Culprit culprit, std::size_t side) const;

    std::array<const MissProfile*, 2> m_profiles;
    /// By side: the other side's path for each file.
    std::array<std::map<std::string, std::string>, 2> m_counterparts;
};

} // namespace cachescope
