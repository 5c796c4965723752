#include "engine/features/programs/processor/paths.h"

#include <algorithm>
#include <vector>

namespace cachescope {
namespace {

/// How many trailing parts two different paths have in common.
std::size_t commonParts(std::string_view one, std::string_view other)
{
    std::size_t count = 0;
    while (lastParts(one, count + 1) == lastParts(other, count + 1))
        ++count;
    return count;
}

/// Two files of one name, one in each build.
struct FilePair
{
    std::string_view one;
    std::string_view other;
    std::size_t commonParts = 0;
    /// Whether neither build has another file of this name.
    bool isOnlyChoice = false;

    /// What comes before the common parts: the builds' folders, if the pair is right.
    std::pair<std::string_view, std::string_view> roots() const
    {
        const std::size_t common = lastParts(one, commonParts).size();
        return {one.substr(0, one.size() - common), other.substr(0, other.size() - common)};
    }
};

std::map<std::string_view, std::vector<std::string_view>> byFileName(const Paths& paths)
{
    std::map<std::string_view, std::vector<std::string_view>> groups;
    for (const std::string_view path : paths)
        groups[lastParts(path, 1)].push_back(path);
    return groups;
}

} // namespace

std::string_view lastParts(std::string_view path, std::size_t count)
{
    for (std::size_t at = path.size(); at-- > 0;) {
        if (path[at] == '/' && --count == 0)
            return path.substr(at + 1);
    }
    return path;
}

std::size_t partsToTellApart(std::string_view path, const Paths& paths)
{
    std::size_t parts = 1;
    for (const std::string_view other : paths)
        parts = other == path ? parts : std::max(parts, commonParts(path, other) + 1);
    return parts;
}

std::map<std::string, std::string> pairFiles(const Paths& one, const Paths& other)
{
    std::vector<FilePair> pairs;
    auto othersByName = byFileName(other);
    for (const auto& [name, paths] : byFileName(one)) {
        const std::vector<std::string_view>& others = othersByName[name];
        for (const std::string_view path : paths) {
            for (const std::string_view otherPath : others)
                pairs.push_back({path, otherPath, path == otherPath ? SIZE_MAX : commonParts(path, otherPath),
                                 paths.size() == 1 && others.size() == 1});
        }
    }
    // The builds' real folders are the roots that most pairs agree on.
    std::map<std::pair<std::string_view, std::string_view>, std::size_t> votes;
    for (const FilePair& pair : pairs)
        ++votes[pair.roots()];
    const auto likelihood = [&](const FilePair& pair) {
        return std::tuple(pair.one == pair.other, votes[pair.roots()], pair.commonParts);
    };
    std::stable_sort(pairs.begin(), pairs.end(), [&](const FilePair& first, const FilePair& second) {
        return likelihood(first) > likelihood(second);
    });

    std::map<std::string, std::string> counterparts;
    Paths taken;
    for (const FilePair& pair : pairs) {
        const bool hasEvidence = pair.isOnlyChoice || pair.commonParts > 1 || votes[pair.roots()] > 1;
        if (hasEvidence && !taken.contains(pair.other) && counterparts.emplace(pair.one, pair.other).second)
            taken.insert(pair.other);
    }
    return counterparts;
}

} // namespace cachescope
