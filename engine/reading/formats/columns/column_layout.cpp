#include "engine/reading/formats/columns/column_layout.h"

#include "engine/reading/formats/columns/row_builder.h"
#include "engine/reading/formats/text/lines.h"
#include "engine/reading/formats/text/tokenizer.h"

#include <algorithm>

namespace cachescope {
namespace {

class RowParser
{
public:
    RowParser(const ColumnLayout& layout, char separator)
        : m_builder(layout)
        , m_fields(separator)
        , m_isTabbed(separator == '\t')
    {
    }

    /// `line` is trimmed, and `whole` is the same line with its outer blanks.
    Fault parse(std::string_view line, std::string_view whole, RecordBatch& batch)
    {
        const ColumnLayout& layout = m_builder.layout();
        if (line == layout.headerLine)
            return Fault::None;
        if (!m_fields.split(layout.hasInlineComments ? withoutInlineComment(line) : line))
            return Fault::OpenQuote;
        const std::size_t roles = layout.roles.size();
        // Trimming the line also took off the tab of an empty first or last field.
        if (m_isTabbed && m_fields.size() < roles && whole.size() > line.size())
            m_fields.split(whole);
        std::size_t count = m_fields.size();
        while (count > roles && m_fields[count - 1].empty())
            --count;
        const std::size_t surplus = count > roles && !layout.allowsExtraFields ? count - roles : 0;
        if (count + layout.optionalFields < roles || (surplus > 0 && !layout.keyMayHoldSeparators))
            return Fault::FieldCount;
        return m_builder.add(surplus > 0 ? withKeyRejoined(surplus) : m_fields.fields(), batch);
    }

private:
    const std::vector<std::string_view>& withKeyRejoined(std::size_t surplus)
    {
        const std::vector<Role>& roles = m_builder.layout().roles;
        m_rejoined = m_fields.fields();
        const auto key = m_rejoined.begin() + (std::find(roles.begin(), roles.end(), Role::Key) - roles.begin());
        const auto end = key + static_cast<std::ptrdiff_t>(surplus) + 1;
        m_key = *key;
        for (auto piece = key + 1; piece != end; ++piece)
            m_key.append(",").append(*piece);
        *key = m_key;
        m_rejoined.erase(key + 1, end);
        return m_rejoined;
    }

    RowBuilder m_builder;
    Tokenizer m_fields;
    bool m_isTabbed;
    std::vector<std::string_view> m_rejoined;
    std::string m_key;
};

} // namespace

ChunkParser columnParser(const ColumnLayout& layout, char separator)
{
    const bool startsWithText = layout.roles.front() == Role::Key && layout.keyStyle >= KeyStyle::NumberOrText;
    return [layout, separator, startsWithText](const Chunk& chunk, RecordBatch& batch) {
        RowParser rows(layout, separator);
        forEachLine(chunk, batch, [&](std::string_view whole) {
            const auto parse = [&](std::string_view line, RecordBatch& into) { return rows.parse(line, whole, into); };
            parseTrimmed(whole, batch, parse, startsWithText);
        });
    };
}

std::string_view withoutInlineComment(std::string_view line)
{
    for (std::size_t at = 1; at < line.size(); ++at) {
        if (isBlank(line[at - 1]) && (line[at] == '#' || line.substr(at, 2) == "//"))
            return trimmed(line.substr(0, at));
    }
    return line;
}

} // namespace cachescope
