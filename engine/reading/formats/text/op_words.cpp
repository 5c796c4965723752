#include "engine/reading/formats/text/op_words.h"

#include "engine/reading/formats/text/lines.h"

#include <algorithm>

namespace cachescope {

OpTable::OpTable(const OpWords& words)
{
    for (const auto& [list, ops, effect] : {std::tuple{words.reads, Ops::Read, Effect::None},
                                            {words.writes, Ops::Write, Effect::Write},
                                            {words.fetches, Ops::Fetch, Effect::None},
                                            {words.readWrites, Ops::ReadWrite, Effect::Write},
                                            {words.deletes, Ops::None, Effect::Delete},
                                            {words.expiries, Ops::None, Effect::Expire},
                                            {words.nonAccesses, Ops::None, Effect::None}}) {
        for (std::string_view rest = list; !rest.empty();) {
            const std::string_view word = takeWord(rest);
            m_entries.push_back({word.substr(0, word.find('*')), word.ends_with('*'), ops, effect});
        }
    }
}

const OpTable::Entry* OpTable::entryFor(std::string_view word) const
{
    const auto sameLetter = [](char given, char known) { return lowerCased(given) == known; };
    for (const Entry& entry : m_entries) {
        const std::string_view known = entry.word;
        if (known.empty()
            && !std::all_of(word.begin(), word.end(), [](char c) { return isLetter(c) || c == '-' || c == '_'; }))
            continue;
        const std::string_view given = entry.isPrefix ? word.substr(0, known.size()) : word;
        if (std::equal(given.begin(), given.end(), known.begin(), known.end(), sameLetter))
            return &entry;
    }
    return nullptr;
}

} // namespace cachescope
