#include "engine/formats/table_shape.h"

#include "engine/core/text.h"
#include "engine/formats/column_names.h"

#include <fmt/core.h>

#include <algorithm>

namespace cachescope {
namespace {

constexpr std::size_t rowsKept = 500;

bool namesTheKey(const Tokenizer& fields, const ColumnChoices& choices)
{
    const auto& names = fields.fields();
    if (!choices.key.empty() && !parseDecimal(choices.key))
        return std::any_of(names.begin(), names.end(),
                           [&](std::string_view name) { return simplifiedName(name) == simplifiedName(choices.key); });
    return keyColumnByName(names) && std::none_of(names.begin(), names.end(), isValue);
}

/// Words above a column of numbers.
bool standsOutAsHeader(const Sample& sample, std::size_t index, char separator)
{
    Tokenizer header(separator);
    Tokenizer next(separator);
    return index + 1 < sample.lines().size() && header.split(sample.lines()[index].text)
           && next.split(sample.lines()[index + 1].text)
           && std::none_of(header.fields().begin(), header.fields().end(), isValue)
           && std::any_of(next.fields().begin(), next.fields().end(), isValue);
}

std::optional<Sample::Line> findHeader(const Evidence& evidence, std::size_t width)
{
    const Sample& sample = evidence.sample;
    if (!evidence.options.hasHeader.value_or(true))
        return std::nullopt;
    Tokenizer fields(evidence.separator);
    std::optional<std::size_t> unnamed;
    for (std::size_t i = 0; i < std::min(sample.lines().size(), Sample::headerDepth); ++i) {
        if (!fields.split(sample.lines()[i].text) || fields.size() < 2 - (width == 1 ? 1 : 0))
            continue;
        // Rows may leave out the header's last columns, but a narrower line is a title.
        if (fields.size() + 1 >= width && namesTheKey(fields, evidence.options.columns))
            return sample.lines()[i];
        if (fields.size() != width)
            continue;
        if (evidence.options.hasHeader || standsOutAsHeader(sample, i, evidence.separator))
            unnamed = unnamed.value_or(i);
        if (!fields[1].empty() && std::any_of(fields.fields().begin(), fields.fields().end(), isValue))
            break;
    }
    if (unnamed)
        return sample.lines()[*unnamed];
    for (const Sample::Line& comment : sample.leadingComments()) {
        Sample::Line line = comment;
        line.text.remove_prefix(line.text.starts_with("#Fields:") ? 8 : 1);
        if (fields.split(line.text) && fields.size() == width && namesTheKey(fields, evidence.options.columns))
            return line;
    }
    return std::nullopt;
}

} // namespace

std::optional<std::size_t> TableShape::columnNamed(std::string_view name) const
{
    auto found = std::find(names.begin(), names.end(), name);
    if (found == names.end())
        found = std::find_if(names.begin(), names.end(),
                             [&](const std::string& own) { return simplifiedName(own) == simplifiedName(name); });
    return found == names.end() ? std::nullopt : std::optional<std::size_t>(found - names.begin());
}

std::size_t TableShape::chosenColumn(std::string_view choice, std::string_view option) const
{
    if (const auto number = parseDecimal(choice); number && *number >= 1 && *number <= width)
        return *number - 1;
    if (const auto column = columnNamed(choice))
        return *column;
    throw UsageError(fmt::format("{} {}: there is no such column; give a number from 1 to {}{}", option,
                                 printable(choice), width,
                                 names.empty() ? "" : " or one of " + printable(joined(names, ", "))));
}

std::vector<std::string_view> TableShape::values(std::size_t column) const
{
    std::vector<std::string_view> found;
    for (const auto& row : rows) {
        if (column < row.size() && !row[column].empty())
            found.emplace_back(row[column]);
    }
    return found;
}

TableShape shapeOf(const Evidence& evidence)
{
    TableShape shape;
    shape.width = usualFieldCount(evidence.sample, evidence.separator);
    shape.headerLine = findHeader(evidence, shape.width);
    Tokenizer fields(evidence.separator);
    if (shape.headerLine) {
        fields.split(shape.headerLine->text);
        shape.names.assign(fields.fields().begin(), fields.fields().end());
        shape.width = std::max(shape.width, shape.names.size());
    }
    for (const Sample::Line& line : evidence.sample.lines()) {
        const bool belowHeader = !shape.headerLine || line.number > shape.headerLine->number;
        if (belowHeader && shape.rows.size() < rowsKept && fields.split(line.text))
            shape.rows.emplace_back(fields.fields().begin(), fields.fields().end());
    }
    return shape;
}

} // namespace cachescope
