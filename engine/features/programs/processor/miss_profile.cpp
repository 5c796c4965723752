#include "engine/features/programs/processor/miss_profile.h"

#include "engine/features/programs/processor/hierarchy.h"

namespace cachescope {
namespace {

Naming namingOf(const Origins& origins)
{
    if (origins.detail() == Detail::Kinds || origins.symbols().places.size() == 1)
        return Naming::None;
    return origins.symbols().places.back().function == TextId() ? Naming::Instructions : Naming::Symbols;
}

class ProfileBuilder
{
public:
    ProfileBuilder(const Hierarchy& hierarchy, const Origins& origins, MissProfile& profile)
        : m_hierarchy(hierarchy)
        , m_origins(origins)
        , m_profile(profile)
        , m_namesVariables(origins.detail() == Detail::Variables && profile.has(Grouping::Variable))
    {
        for (const Grouping grouping : allGroupings)
            m_culprits[grouping] = Culprits::of(origins, grouping);
        std::vector<Culprit*> variables;
        for (Culprit& variable : m_culprits[Grouping::Variable].all)
            variables.push_back(&variable);
        tellApart(variables);
    }

    std::vector<CulpritCounts> countsBy(Grouping grouping) const
    {
        std::vector<CulpritCounts> rows;
        for (const Culprit& culprit : m_culprits[grouping].all)
            rows.push_back({culprit});
        const Processor& processor = m_profile.processor;
        for (OriginId origin = 0; origin < m_origins.size(); ++origin) {
            CulpritCounts& row = rows[m_culprits[grouping].indexByOrigin[origin]];
            for (const ReferenceKind kind : allReferenceKinds) {
                for (const Level level : allLevels)
                    row.counts[level] += m_hierarchy.countsOf(level, origin, kind);
                if (const auto first =
                        kind == ReferenceKind::Fetch ? processor.firstFetchLevel() : processor.firstDataLevel())
                    row.references[kind] += m_hierarchy.countsOf(*first, origin, kind).references;
            }
        }
        if (const auto level = processor.firstDataLevel(); level && m_namesVariables && grouping != Grouping::Variable)
            nameMainVariables(rows, grouping, *level);
        const PerLevel<MissCounts> nothing{};
        std::erase_if(rows, [&](const CulpritCounts& row) { return row.counts == nothing; });
        std::sort(rows.begin(), rows.end(),
                  [](const CulpritCounts& one, const CulpritCounts& other) { return one.culprit < other.culprit; });
        return rows;
    }

    std::optional<Cause> mainCause(Level level) const
    {
        // A line's reads and its modifies are separate origins, but one kind.
        std::map<std::tuple<std::size_t, std::size_t, ReferenceKind>, MissCounts> sums;
        for (OriginId origin = 0; origin < m_origins.size(); ++origin) {
            for (const ReferenceKind kind : allReferenceKinds) {
                if (const MissCounts counts = m_hierarchy.countsOf(level, origin, kind); counts.references > 0)
                    sums[{m_culprits[Grouping::Line].indexByOrigin[origin], variableOf(origin), kind}] += counts;
            }
        }
        const auto most = std::max_element(sums.begin(), sums.end(), [](const auto& one, const auto& other) {
            return one.second.misses() < other.second.misses();
        });
        if (most == sums.end() || most->second.misses() == 0)
            return std::nullopt;
        const auto [line, variable, kind] = most->first;
        const bool isNamed = m_namesVariables && kind != ReferenceKind::Fetch;
        return Cause{m_culprits[Grouping::Line].all[line],
                     isNamed ? m_culprits[Grouping::Variable].all[variable].title() : "", kind, most->second};
    }

private:
    std::size_t variableOf(OriginId origin) const { return m_culprits[Grouping::Variable].indexByOrigin[origin]; }

    void nameMainVariables(std::vector<CulpritCounts>& rows, Grouping grouping, Level level) const
    {
        std::map<std::pair<std::size_t, std::size_t>, std::uint64_t> misses;
        for (OriginId origin = 0; origin < m_origins.size(); ++origin) {
            for (const ReferenceKind kind : {ReferenceKind::Read, ReferenceKind::Write}) {
                if (const std::uint64_t count = m_hierarchy.countsOf(level, origin, kind).misses())
                    misses[{m_culprits[grouping].indexByOrigin[origin], variableOf(origin)}] += count;
            }
        }
        std::vector<std::uint64_t> most(rows.size());
        for (const auto& [pair, count] : misses) {
            if (count > most[pair.first]) {
                most[pair.first] = count;
                rows[pair.first].mainVariable = m_culprits[Grouping::Variable].all[pair.second].title();
            }
        }
    }

    const Hierarchy& m_hierarchy;
    const Origins& m_origins;
    const MissProfile& m_profile;
    bool m_namesVariables;
    PerGrouping<Culprits> m_culprits;
};

} // namespace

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

MissProfile missProfileOf(const ReferenceRange& range, const Processor& processor, Detail detail,
                          const std::stop_token& stop)
{
    Hierarchy hierarchy(processor);
    Replay replay(range, detail, hierarchy.thinning());
    hierarchy.simulate(replay, stop);

    MissProfile profile;
    profile.processor = processor;
    for (const Level level : allLevels)
        profile.totals[level] = hierarchy.takeTotals(level);
    profile.naming = namingOf(replay.origins());
    if (profile.naming == Naming::None)
        return profile;
    profile.sources = replay.origins().symbols().sources;
    const ProfileBuilder builder(hierarchy, replay.origins(), profile);
    for (const Grouping grouping : allGroupings) {
        if (profile.has(grouping) && (grouping != Grouping::Variable || detail == Detail::Variables))
            profile.culprits[grouping] = builder.countsBy(grouping);
    }
    for (const Level level : profile.usedLevels())
        profile.mainCauses[level] = builder.mainCause(level);
    profile.tellNamesakesApart();
    return profile;
}

} // namespace cachescope
