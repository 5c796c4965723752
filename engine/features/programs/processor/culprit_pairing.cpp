#include "engine/features/programs/processor/culprit_pairing.h"

#include "engine/features/programs/processor/paths.h"
#include "engine/features/programs/recording/made_up_names.h"

namespace cachescope {
namespace {

Paths sourceFilesOf(const MissProfile& profile)
{
    Paths files;
    for (const Grouping grouping : {Grouping::Line, Grouping::Variable}) {
        for (const CulpritCounts& row : profile.culprits[grouping]) {
            if (row.culprit.line > 0)
                files.insert({row.culprit.file, row.culprit.functionFile});
        }
    }
    files.erase("");
    return files;
}

/// The rows that differ from the culprit at most in the file that defines the function.
CulpritPairing::Rows namesakesOf(const Culprit& culprit, const MissProfile& profile)
{
    const auto keyOf = [](const Culprit& one) {
        const std::string_view file = one.grouping == Grouping::Function ? std::string_view() : one.file;
        return std::tuple(std::string_view(one.name), file, one.line);
    };
    const std::vector<CulpritCounts>& rows = profile.culprits[culprit.grouping];
    CulpritPairing::Rows found;
    for (auto row = std::partition_point(rows.begin(), rows.end(),
                                         [&](const CulpritCounts& one) { return keyOf(one.culprit) < keyOf(culprit); });
         row != rows.end() && keyOf(row->culprit) == keyOf(culprit); ++row)
        found.push_back(&*row);
    return found;
}

} // namespace

CulpritPairing::CulpritPairing(const MissProfile& first, const MissProfile& second)
    : m_profiles{&first, &second}
{
    m_counterparts[0] = pairFiles(sourceFilesOf(first), sourceFilesOf(second));
    for (const auto& [one, other] : m_counterparts[0])
        m_counterparts[1][other] = one;
}

Culprit CulpritPairing::translated(Culprit culprit, std::size_t side) const
{
    for (std::string* file : {&culprit.file, &culprit.functionFile}) {
        if (const auto found = m_counterparts[side].find(*file); found != m_counterparts[side].end())
            *file = found->second;
    }
    return culprit;
}

std::array<CulpritPairing::Rows, 2> CulpritPairing::rowsOf(const Culprit& culprit, std::size_t side) const
{
    const std::size_t otherSide = 1 - side;
    const Culprit wanted = translated(culprit, side);
    std::array<Rows, 2> namesakes;
    namesakes[side] = namesakesOf(culprit, *m_profiles[side]);
    namesakes[otherSide] = namesakesOf(wanted, *m_profiles[otherSide]);
    const auto isSum = [](const Rows& rows) { return rows.size() == 1 && rows[0]->culprit.definingFile().empty(); };
    // A function whose name is unique in both builds is the same one, even if it has moved to another file.
    if ((namesakes[0].size() <= 1 && namesakes[1].size() <= 1) || isSum(namesakes[otherSide]) || isSum(namesakes[side]))
        return namesakes;

    // Functions with no lines are known by their addresses, which change between builds while their order stays.
    std::array<Rows, 2> byAddress;
    std::array<Rows, 2> rows;
    for (const std::size_t at : {side, otherSide}) {
        for (const CulpritCounts* row : namesakes[at]) {
            if (row->culprit == (at == side ? culprit : wanted))
                rows[at] = {row};
            if (row->culprit.grouping == Grouping::Function && isInstructionName(row->culprit.file))
                byAddress[at].push_back(row);
        }
    }
    for (std::size_t at = 0; at < byAddress[side].size() && byAddress[0].size() == byAddress[1].size(); ++at) {
        if (byAddress[side][at]->culprit == culprit)
            rows[otherSide] = {byAddress[otherSide][at]};
    }
    return rows;
}

} // namespace cachescope
