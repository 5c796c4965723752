#include "engine/features/programs/callgrind_text.h"

#include <fmt/format.h>

namespace cachescope {
namespace {

/// Callgrind's format gives a name once, and its number after that.
class NameNumbers
{
public:
    std::string operator()(const std::string& name)
    {
        const auto [entry, isNew] = m_numbers.try_emplace(name, m_numbers.size() + 1);
        return fmt::format("({}){}", entry->second, isNew ? ' ' + name : "");
    }

private:
    std::map<std::string, std::size_t> m_numbers;
};

class CallgrindWriter
{
public:
    explicit CallgrindWriter(const MissProfile& profile)
        : m_profile(profile)
        , m_levels(profile.usedLevels())
    {
        // Viewers sort by the first event.
        std::stable_partition(m_levels.begin(), m_levels.end(),
                              [&](Level level) { return level == profile.levelFor({}); });
    }

    void addLine(const CulpritCounts& row)
    {
        moveTo(row.culprit);
        m_body += fmt::format("{}{}", row.culprit.line, costsOf(row));
        m_sum.addCounts(row);
    }

    void addCalls(const CallTree& tree)
    {
        // The format has callers and callees, and no longer paths.
        std::map<std::pair<std::uint32_t, std::uint32_t>, std::pair<std::uint64_t, CulpritCounts>> bySiteAndEntry;
        for (const CallTree::Node& node : tree.nodes) {
            if (node.site == 0)
                continue;
            auto& [calls, costs] = bySiteAndEntry[{node.site, node.entry}];
            calls += node.calls;
            costs.addCounts({{}, node.counts, node.references});
        }
        for (const auto& [key, sum] : bySiteAndEntry) {
            const Culprit& site = asInProfile(tree.lines[key.first]);
            const Culprit& entry = asInProfile(tree.lines[key.second]);
            moveTo(site);
            m_body += fmt::format("cfl={}\n", m_files(fileOfFunction(entry)));
            m_body += fmt::format("cfn={}\n", m_functions(nameOfFunction(entry)));
            // A call from the warm-up is not counted, but viewers take the costs of no calls for the caller's own.
            m_body += fmt::format("calls={} {}\n{}{}", std::max<std::uint64_t>(sum.first, 1), entry.line, site.line,
                                  costsOf(sum.second));
        }
    }

    std::string text(const std::string& traceName) const
    {
        std::string head = fmt::format("# callgrind format\nversion: 1\ncreator: CacheScope\ncmd: {}\n", traceName);
        std::string events;
        for (const Level level : m_levels) {
            head += fmt::format("desc: {} cache: {}\n", nameOf(level),
                                m_profile.processor.levels[level].value_or(Geometry()).describe(level));
            for (const auto& [suffix, words] : {std::pair("m", "misses"),
                                                {"comp", "compulsory misses"},
                                                {"cap", "capacity misses"},
                                                {"conf", "conflict misses"}}) {
                head += fmt::format("event: {0}{1} : {0} {2}\n", nameOf(level), suffix, words);
                events += fmt::format(" {}{}", nameOf(level), suffix);
            }
        }
        return fmt::format("{}positions: line\nevents:{} Ir Dr Dw\nsummary:{}\n{}", head, events, costsOf(m_sum),
                           m_body);
    }

private:
    static bool isInlined(const Culprit& at)
    {
        return at.line > 0 && !at.functionFile.empty() && at.functionFile != at.file;
    }
    static std::string fileOfFunction(const Culprit& at)
    {
        return isInlined(at) ? at.functionFile : (at.line == 0 ? "???" : at.file);
    }
    static std::string nameOfFunction(const Culprit& at)
    {
        return at.name.empty() ? at.location() : at.functionTitle();
    }

    /// The profile's row knows how to tell the function from a namesake.
    const Culprit& asInProfile(const Culprit& line) const
    {
        const CulpritCounts* row = m_profile.find(line);
        return row ? row->culprit : line;
    }

    /// Viewers know a function by its name and its "fl" file, so the file of an inlined line is given as "fi".
    void moveTo(const Culprit& at)
    {
        m_body += fmt::format("fl={}\n", m_files(fileOfFunction(at)));
        m_body += fmt::format("fn={}\n", m_functions(nameOfFunction(at)));
        if (isInlined(at))
            m_body += fmt::format("fi={}\n", m_files(at.file));
    }

    std::string costsOf(const CulpritCounts& row) const
    {
        std::string costs;
        for (const Level level : m_levels) {
            const MissCounts& counts = row.counts[level];
            costs += fmt::format(" {} {} {} {}", counts.misses(), counts.compulsory, counts.capacity, counts.conflict);
        }
        for (const std::uint64_t references : row.references)
            costs += fmt::format(" {}", references);
        return costs + '\n';
    }

    const MissProfile& m_profile;
    std::vector<Level> m_levels;
    NameNumbers m_files;
    NameNumbers m_functions;
    CulpritCounts m_sum;
    std::string m_body;
};

} // namespace

std::string callgrindText(const MissProfile& profile, const CallTree& calls, const std::string& traceName)
{
    CallgrindWriter writer(profile);
    for (const CulpritCounts& row : profile.culprits[Grouping::Line])
        writer.addLine(row);
    if (const OmittedRows& omitted = profile.omitted[Grouping::Line]; omitted.count > 0)
        writer.addLine(omitted.sum);
    writer.addCalls(calls);
    return writer.text(traceName);
}

} // namespace cachescope
