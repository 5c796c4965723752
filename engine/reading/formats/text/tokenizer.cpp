#include "engine/reading/formats/text/tokenizer.h"

#include "engine/core/text.h"

#include <algorithm>
#include <map>

namespace cachescope {
namespace {

struct Agreement
{
    std::size_t fields = 0;
    std::size_t lines = 0;
    std::size_t linesWithSeveralFields = 0;
};

constexpr std::size_t linesConsulted = 200;

Agreement agreementOn(const Sample& sample, char separator)
{
    Tokenizer tokenizer(separator);
    std::map<std::size_t, std::size_t> linesByFields;
    Agreement best;
    for (std::size_t i = 0; i < std::min(sample.lines().size(), linesConsulted); ++i) {
        if (!tokenizer.split(sample.lines()[i].text))
            continue;
        best.linesWithSeveralFields += tokenizer.size() > 1 ? 1 : 0;
        // Ties go to later lines, since titles come first.
        if (const std::size_t lines = ++linesByFields[tokenizer.size()]; lines >= best.lines) {
            best.fields = tokenizer.size();
            best.lines = lines;
        }
    }
    return best;
}

} // namespace

bool Tokenizer::split(std::string_view line)
{
    m_fields.clear();
    m_unquoted.clear();
    for (std::size_t at = 0;; ++at) {
        while (at < line.size() && isBlank(line[at]) && (m_separator == ' ' || line[at] != m_separator))
            ++at;
        if (at < line.size() && line[at] == '"') {
            const auto end = takeQuoted(line, at + 1);
            if (!end)
                return false;
            at = *end;
        } else {
            const std::size_t start = at;
            // In locals, since the members would be loaded again for each character.
            const char separator = m_separator;
            const char other = separator == ' ' ? '\t' : separator;
            while (at < line.size() && line[at] != separator && line[at] != other)
                ++at;
            if (at > start || m_separator != ' ')
                m_fields.push_back(trimmed({line.data() + start, at - start}));
        }
        if (at >= line.size())
            return true;
    }
}

std::optional<std::size_t> Tokenizer::takeQuoted(std::string_view line, std::size_t at)
{
    // Reserve room for the whole line, so that the views of earlier fields stay valid.
    if (m_unquoted.capacity() < line.size())
        m_unquoted.reserve(line.size());
    const std::size_t start = m_unquoted.size();
    for (;; ++at) {
        if (at == line.size())
            return std::nullopt;
        if (line[at] == '"' && (++at == line.size() || line[at] != '"'))
            break;
        m_unquoted += line[at];
    }
    const std::size_t closed = at;
    while (at < line.size() && !endsField(line[at]))
        ++at;
    m_unquoted += trimmed(line.substr(closed, at - closed));
    m_fields.push_back(std::string_view(m_unquoted).substr(start));
    return at;
}

char guessSeparator(const Sample& sample)
{
    const std::size_t consulted = std::min(sample.lines().size(), linesConsulted);
    char best = ' ';
    std::size_t bestLines = 0;
    // The comma is tried last, and so loses ties, since it also occurs in decimals.
    for (const char separator : {'\t', ';', '|', ','}) {
        const Agreement agreement = agreementOn(sample, separator);
        if (agreement.fields > 1 && agreement.linesWithSeveralFields * 2 > consulted && agreement.lines > bestLines) {
            best = separator;
            bestLines = agreement.lines;
        }
    }
    return best;
}

std::size_t usualFieldCount(const Sample& sample, char separator)
{
    return agreementOn(sample, separator).fields;
}

} // namespace cachescope
