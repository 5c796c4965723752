#include "engine/features/programs/processor/miss_profile.h"

#include "engine/core/text.h"

#include <algorithm>

namespace cachescope {

void CulpritCounts::addCounts(const CulpritCounts& other)
{
    for (const Level level : allLevels)
        counts[level] += other.counts[level];
    for (const ReferenceKind kind : allReferenceKinds)
        references[kind] += other.references[kind];
}

bool MissProfile::isWhole() const
{
    return std::all_of(omitted.begin(), omitted.end(), [](const OmittedRows& rows) { return rows.count == 0; });
}

std::string MissProfile::nounFor(Grouping grouping) const
{
    return naming == Naming::Instructions ? "instruction" : wordAmong(grouping, groupingNames);
}

std::vector<Level> MissProfile::usedLevels() const
{
    std::vector<Level> levels = processor.presentLevels();
    std::erase_if(levels, [this](Level level) { return totals[level].all().references == 0; });
    return levels;
}

std::optional<Level> MissProfile::levelFor(std::optional<Level> wanted) const
{
    const std::vector<Level> used = usedLevels();
    for (const std::optional<Level> level : {wanted, processor.firstDataLevel()}) {
        if (std::find(used.begin(), used.end(), level) != used.end())
            return level;
    }
    return used.empty() ? std::nullopt : std::optional(used.front());
}

std::vector<const CulpritCounts*> MissProfile::ranked(Grouping grouping, Level level, std::size_t most) const
{
    std::vector<const CulpritCounts*> rows;
    for (const CulpritCounts& row : culprits[grouping]) {
        if (row.counts[level].references > 0)
            rows.push_back(&row);
    }
    const auto comesFirst = [level](const CulpritCounts* one, const CulpritCounts* other) {
        return std::tuple(one->counts[level].misses(), one->counts[level].references, other)
               > std::tuple(other->counts[level].misses(), other->counts[level].references, one);
    };
    most = std::min(most, rows.size());
    std::partial_sort(rows.begin(), rows.begin() + static_cast<std::ptrdiff_t>(most), rows.end(), comesFirst);
    rows.resize(most);
    return rows;
}

const CulpritCounts* MissProfile::find(const Culprit& culprit) const
{
    const std::vector<CulpritCounts>& rows = culprits[culprit.grouping];
    const auto row =
        std::partition_point(rows.begin(), rows.end(), [&](const CulpritCounts& one) { return one.culprit < culprit; });
    return row != rows.end() && row->culprit == culprit ? &*row : nullptr;
}

void MissProfile::tellNamesakesApart()
{
    for (const Grouping grouping : allGroupings) {
        std::vector<Culprit*> all;
        for (CulpritCounts& row : culprits[grouping])
            all.push_back(&row.culprit);
        for (std::optional<Cause>& cause : mainCauses) {
            if (cause && grouping == Grouping::Line)
                all.push_back(&cause->line);
        }
        tellApart(all);
    }
}

} // namespace cachescope
