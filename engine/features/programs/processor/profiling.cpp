#include "engine/features/programs/processor/profiling.h"

#include "engine/core/humanize.h"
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
        if (m_namesVariables)
            findVariableTitles();
    }

    void addRows(const OriginGroups& groups, Grouping grouping, std::size_t mostRows)
    {
        std::vector<std::uint32_t> order = usedGroups(groups);
        if (order.size() > mostRows)
            sortByBestRank(groups, order);
        std::vector<CulpritCounts>& rows = m_profile.culprits[grouping];
        OmittedRows& omitted = m_profile.omitted[grouping];
        rows.reserve(std::min(order.size(), mostRows));
        for (const std::uint32_t group : order) {
            CulpritCounts row = countsOf(groups.originsOf(group));
            if (rows.size() == mostRows) {
                ++omitted.count;
                omitted.sum.addCounts(row);
                continue;
            }
            row.culprit = groups.culprit(group);
            if (grouping != Grouping::Variable)
                row.mainVariable = mainVariableOf(groups.originsOf(group));
            rows.push_back(std::move(row));
        }
        if (omitted.count > 0)
            omitted.sum.culprit = {grouping,
                                   '(' + counted(omitted.count, "other " + m_profile.nounFor(grouping)) + ')'};
        std::sort(rows.begin(), rows.end(),
                  [](const CulpritCounts& one, const CulpritCounts& other) { return one.culprit < other.culprit; });
    }

    std::optional<Cause> mainCause(const OriginGroups& lines, Level level) const
    {
        std::optional<Cause> most;
        for (std::size_t line = 0; line < lines.size(); ++line) {
            for (const auto& [key, counts] : missesByVariable(lines.originsOf(line), level)) {
                const auto [variable, kind] = key;
                if (!most || counts.misses() > most->counts.misses())
                    most =
                        Cause{lines.culprit(line), kind == ReferenceKind::Fetch ? "" : titleOf(variable), kind, counts};
            }
        }
        return most;
    }

private:
    void findVariableTitles()
    {
        const OriginGroups groups(m_origins, Grouping::Variable);
        std::map<VariableId, Culprit> variables;
        std::vector<Culprit*> culprits;
        for (const std::uint32_t group : usedGroups(groups)) {
            if (const Origin& origin = m_origins[groups.originsOf(group).front()]; origin.ops != Ops::Fetch)
                culprits.push_back(&(variables[origin.variable] = groups.culprit(group)));
        }
        tellApart(culprits);
        for (const auto& [variable, culprit] : variables)
            m_variableTitles[variable] = culprit.title();
    }

    std::string titleOf(VariableId variable) const { return m_namesVariables ? m_variableTitles.at(variable) : ""; }

    MissCounts countsAt(Level level, std::span<const OriginId> origins) const
    {
        MissCounts sum;
        for (const OriginId origin : origins) {
            for (const ReferenceKind kind : allReferenceKinds)
                sum += m_hierarchy.countsOf(level, origin, kind);
        }
        return sum;
    }

    CulpritCounts countsOf(std::span<const OriginId> origins) const
    {
        CulpritCounts row;
        for (const Level level : allLevels)
            row.counts[level] = countsAt(level, origins);
        const Processor& processor = m_profile.processor;
        for (const ReferenceKind kind : allReferenceKinds) {
            const auto first = kind == ReferenceKind::Fetch ? processor.firstFetchLevel() : processor.firstDataLevel();
            for (const OriginId origin : origins)
                row.references[kind] += first ? m_hierarchy.countsOf(*first, origin, kind).references : 0;
        }
        return row;
    }

    /// The groups that have references at some level.
    std::vector<std::uint32_t> usedGroups(const OriginGroups& groups) const
    {
        std::vector<std::uint32_t> used;
        for (std::uint32_t group = 0; group < groups.size(); ++group) {
            if (std::any_of(allLevels.begin(), allLevels.end(),
                            [&](Level level) { return countsAt(level, groups.originsOf(group)).references > 0; }))
                used.push_back(group);
        }
        return used;
    }

    /// Puts each level's worst group first, then each level's second worst, and so on. Groups with no misses come last.
    void sortByBestRank(const OriginGroups& groups, std::vector<std::uint32_t>& order) const
    {
        std::vector<std::uint32_t> bestRanks(groups.size(), UINT32_MAX);
        std::vector<std::uint64_t> misses(groups.size());
        for (const Level level : m_profile.usedLevels()) {
            for (const std::uint32_t group : order)
                misses[group] = countsAt(level, groups.originsOf(group)).misses();
            std::sort(order.begin(), order.end(), [&](std::uint32_t one, std::uint32_t other) {
                return std::tie(misses[one], other) > std::tie(misses[other], one);
            });
            for (std::uint32_t rank = 0; rank < order.size() && misses[order[rank]] > 0; ++rank)
                bestRanks[order[rank]] = std::min(bestRanks[order[rank]], rank);
        }
        std::sort(order.begin(), order.end(), [&](std::uint32_t one, std::uint32_t other) {
            return std::tie(bestRanks[one], one) < std::tie(bestRanks[other], other);
        });
    }

    /// The counts of each variable and kind that has misses. Reads and modifies are separate origins, but one kind.
    std::map<std::pair<VariableId, ReferenceKind>, MissCounts> missesByVariable(std::span<const OriginId> origins,
                                                                                Level level) const
    {
        std::map<std::pair<VariableId, ReferenceKind>, MissCounts> sums;
        for (const OriginId origin : origins) {
            for (const ReferenceKind kind : allReferenceKinds) {
                if (const MissCounts counts = m_hierarchy.countsOf(level, origin, kind); counts.references > 0)
                    sums[{m_origins[origin].variable, kind}] += counts;
            }
        }
        std::erase_if(sums, [](const auto& entry) { return entry.second.misses() == 0; });
        return sums;
    }

    std::string mainVariableOf(std::span<const OriginId> origins) const
    {
        const std::optional<Level> level = m_profile.processor.firstDataLevel();
        if (!level || !m_namesVariables)
            return {};
        std::map<VariableId, std::uint64_t> misses;
        for (const auto& [key, counts] : missesByVariable(origins, *level)) {
            if (key.second != ReferenceKind::Fetch)
                misses[key.first] += counts.misses();
        }
        const auto most = std::max_element(
            misses.begin(), misses.end(), [](const auto& one, const auto& other) { return one.second < other.second; });
        return most == misses.end() ? "" : titleOf(most->first);
    }

    const Hierarchy& m_hierarchy;
    const Origins& m_origins;
    MissProfile& m_profile;
    bool m_namesVariables;
    std::map<VariableId, std::string> m_variableTitles;
};

MissProfile profileOf(const Hierarchy& hierarchy, Replay& replay, const Processor& processor, std::size_t mostRows)
{
    replay.findFunctions();
    const Origins& origins = replay.origins();
    MissProfile profile;
    profile.processor = processor;
    for (const Level level : allLevels)
        profile.totals[level] = hierarchy.totalsOf(level);
    profile.naming = namingOf(origins);
    if (profile.naming == Naming::None)
        return profile;
    profile.sources = origins.symbols().sources;
    ProfileBuilder builder(hierarchy, origins, profile);
    for (const Grouping grouping : allGroupings) {
        if (!profile.has(grouping) || (grouping == Grouping::Variable && origins.detail() != Detail::Variables))
            continue;
        const OriginGroups groups(origins, grouping);
        builder.addRows(groups, grouping, mostRows);
        if (grouping == Grouping::Line) {
            for (const Level level : profile.usedLevels())
                profile.mainCauses[level] = builder.mainCause(groups, level);
        }
    }
    profile.tellNamesakesApart();
    return profile;
}

} // namespace

MissProfile missProfileOf(const ReferenceRange& range, const Processor& processor, Detail detail,
                          const std::stop_token& stop, std::size_t mostRows, const ShowProfile& showSoFar)
{
    using Clock = std::chrono::steady_clock;
    constexpr std::chrono::milliseconds interval{250};

    Hierarchy hierarchy(processor, range.scale());
    Replay replay(range, detail, hierarchy.thinning());
    Clock::time_point next = Clock::now();
    std::uint64_t shown = 0;
    const auto wantsToLook = [&] { return showSoFar && replay.countedSoFar() > shown && Clock::now() >= next; };
    const auto look = [&] {
        const Clock::time_point start = Clock::now();
        shown = replay.countedSoFar();
        showSoFar(profileOf(hierarchy, replay, processor, mostRows));
        // A large program's profile takes long to build, and must not take over the simulation.
        next = start + std::max<Clock::duration>(interval, 20 * (Clock::now() - start));
    };
    hierarchy.simulate(replay, stop, {wantsToLook, look});
    return profileOf(hierarchy, replay, processor, mostRows);
}

} // namespace cachescope
