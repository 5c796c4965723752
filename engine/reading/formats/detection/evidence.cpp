#include "engine/reading/formats/detection/evidence.h"

#include "engine/core/text.h"
#include "engine/reading/formats/columns/column_layout.h"
#include "engine/reading/formats/text/tokenizer.h"

namespace cachescope {
namespace {

constexpr std::size_t mostRowsWeighed = 2000;

bool startsWithWords(const Sample& sample, char separator)
{
    const auto hasBlank = [separator](const Sample::Line& line) {
        return contains(trimmed(line.text.substr(0, line.text.find(separator))), " ");
    };
    return static_cast<std::size_t>(std::count_if(sample.lines().begin(), sample.lines().end(), hasBlank)) * 2
           > sample.lines().size();
}

} // namespace

Evidence::Evidence(const Sample& sample, const ReadOptions& options)
    : sample(sample)
    , options(options)
    , forced(!options.format.empty() || options.columns.any())
    , separator(options.separator ? *options.separator : guessSeparator(sample))
    , m_wordSeparator(separator == '\t' || (!options.separator && startsWithWords(sample, separator)) ? ' ' : separator)
{
}

const SampleRows& Evidence::rows() const
{
    if (m_rows)
        return *m_rows;
    SampleRows& rows = m_rows.emplace();
    Tokenizer fields(wordSeparator());
    for (const Sample::Line& line : sample.lines()) {
        if (rows.size() == mostRowsWeighed)
            break;
        const bool isHeading = rows.size() == 0 && std::none_of(line.text.begin(), line.text.end(), isDigit);
        if (isHeading || !fields.split(withoutInlineComment(line.text)))
            continue;
        std::span<const std::string_view> kept = fields.fields();
        while (!kept.empty() && kept.back().empty())
            kept = kept.first(kept.size() - 1);
        rows.add(kept);
    }
    return rows;
}

const TableShape& Evidence::table() const
{
    return m_table ? *m_table : m_table.emplace(shapeOf(sample, options, separator));
}

std::optional<Reading> Evidence::weighed(Reading reading, Fit::Basis basis) const
{
    if (!forced && sample.isPlainlyNot(reading))
        return std::nullopt;
    const Sample::Score score = forced ? Sample::Score{.records = 1} : sample.score(reading);
    reading.fit = Fit(basis, score.goodShare());
    return score.isMostlyGood() ? std::optional(std::move(reading)) : std::nullopt;
}

} // namespace cachescope
