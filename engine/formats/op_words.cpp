#include "engine/formats/op_words.h"

#include "engine/formats/lines.h"

#include <algorithm>

namespace cachescope {

OpTable::OpTable(const OpWords& words)
{
    for (const auto& [list, ops] : {std::pair{words.reads, Ops::Read},
                                    {words.writes, Ops::Write},
                                    {words.fetches, Ops::Fetch},
                                    {words.readWrites, Ops::ReadWrite},
                                    {words.nonAccesses, Ops::None}}) {
        for (std::string_view rest = list; !rest.empty();) {
            const std::string_view word = takeWord(rest);
            m_entries.push_back({word.substr(0, word.find('*')), word.ends_with('*'), ops});
        }
    }
}

std::optional<Ops> OpTable::find(std::string_view word) const
{
    const auto sameLetter = [](char given, char known) { return lowerCased(given) == known; };
    for (const auto& [known, isPrefix, ops] : m_entries) {
        if (known.empty()
            && !std::all_of(word.begin(), word.end(), [](char c) { return isLetter(c) || c == '-' || c == '_'; }))
            continue;
        const std::string_view given = isPrefix ? word.substr(0, known.size()) : word;
        if (std::equal(given.begin(), given.end(), known.begin(), known.end(), sameLetter))
            return ops;
    }
    return std::nullopt;
}

} // namespace cachescope
