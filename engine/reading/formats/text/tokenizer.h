#pragma once

#include "engine/reading/formats/text/sample.h"

namespace cachescope {

/// Splits a line into trimmed fields, with CSV quoting. A space as separator stands for any run of blanks.
class Tokenizer
{
public:
    explicit Tokenizer(char separator)
        : m_separator(separator)
    {
    }

    /// False if a quote is never closed. The fields last until the next call.
    bool split(std::string_view line);

    std::size_t size() const { return m_fields.size(); }
    std::string_view operator[](std::size_t index) const { return index < size() ? m_fields[index] : ""; }
    const std::vector<std::string_view>& fields() const { return m_fields; }

private:
    bool endsField(char c) const { return c == m_separator || (m_separator == ' ' && c == '\t'); }
    std::optional<std::size_t> takeQuoted(std::string_view line, std::size_t at);

    char m_separator;
    std::vector<std::string_view> m_fields;
    std::string m_unquoted;
};

/// The separator that most lines agree on, or a space.
char guessSeparator(const Sample& sample);

/// The commonest number of fields in a line.
std::size_t usualFieldCount(const Sample& sample, char separator);

} // namespace cachescope
