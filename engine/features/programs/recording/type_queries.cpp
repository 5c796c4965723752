#include "engine/features/programs/recording/type_queries.h"

#include "engine/features/programs/recording/frames.h"

#include <utility>

namespace cachescope {

void TypeQueries::add(std::string_view payload)
{
    const std::string padded = std::string(payload) + std::string(WireLongestNumber, '\0');
    for (NumberReader reader({padded.data(), payload.size()}); reader.hasMore();) {
        const Query query{reader.atMost(), {reader.atMost(1) != 0, reader.atMost()}};
        m_byBinary[std::string(reader.text())].push_back(query);
    }
}

std::vector<std::string> TypeQueries::takeAnswers()
{
    std::vector<std::string> answers;
    std::set<std::uint64_t> answered;
    for (const auto& [binary, queries] : std::exchange(m_byBinary, {})) {
        std::set<TypeClue> clues;
        for (const Query& query : queries)
            clues.insert(query.clue);
        const std::map<TypeClue, Layout> layouts = layoutsIn(binary, clues);
        for (const Query& query : queries) {
            const auto found = layouts.find(query.clue);
            if (found == layouts.end() || !answered.insert(query.variable).second)
                continue;
            appendNumbers({query.variable}, answers.emplace_back());
            found->second.appendTo(answers.back());
        }
    }
    return answers;
}

} // namespace cachescope
