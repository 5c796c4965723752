#include "engine/reading/formats/columns/table_shape.h"

#include "engine/core/text.h"
#include "engine/reading/formats/columns/column_names.h"
#include "engine/reading/formats/columns/json_lines.h"
#include "engine/reading/formats/text/tokenizer.h"

#include <fmt/format.h>

#include <algorithm>

namespace cachescope {
namespace {

bool namesTheKey(const std::vector<std::string_view>& names, const ColumnChoices& choices)
{
    for (const std::string& chosen : {choices.key, splitAt(choices.key, ',').front()}) {
        const auto isChosen = [&](std::string_view name) { return simplifiedName(name) == simplifiedName(chosen); };
        if (!chosen.empty() && !parseDecimal(splitAt(chosen, ',').front())
            && std::any_of(names.begin(), names.end(), isChosen))
            return true;
    }
    return keyColumnByName(names) && std::none_of(names.begin(), names.end(), isValue);
}

/// Whether line `index` has no numbers or dates, while the line below it has some.
bool standsOutAsHeader(const Sample& sample, std::size_t index, char separator)
{
    Tokenizer header(separator);
    Tokenizer next(separator);
    return index + 1 < sample.lines().size() && header.split(sample.lines()[index].text)
           && next.split(sample.lines()[index + 1].text)
           && std::none_of(header.fields().begin(), header.fields().end(), isValue)
           && std::any_of(next.fields().begin(), next.fields().end(), isValue);
}

/// A header in a comment may be separated by spaces, although the rows have tabs.
std::vector<std::string> namesIn(std::string_view header, char separator)
{
    Tokenizer fields(separator == '\t' && !contains(header, "\t") ? ' ' : separator);
    fields.split(header);
    return {fields.fields().begin(), fields.fields().end()};
}

std::optional<Sample::Line> findHeader(const Sample& sample, const ReadOptions& options, char separator,
                                       std::size_t width)
{
    if (!options.hasHeader.value_or(true))
        return std::nullopt;
    Tokenizer fields(separator);
    std::optional<std::size_t> unnamed;
    for (std::size_t i = 0; i < std::min(sample.lines().size(), Sample::headerDepth); ++i) {
        if (!fields.split(sample.lines()[i].text) || fields.size() < 2 - (width == 1 ? 1 : 0))
            continue;
        // Rows may leave out the header's last columns, but a narrower line is a title.
        if (fields.size() + 1 >= width && namesTheKey(fields.fields(), options.columns))
            return sample.lines()[i];
        if (fields.size() != width)
            continue;
        if (options.hasHeader || standsOutAsHeader(sample, i, separator))
            unnamed = unnamed.value_or(i);
        if (!fields[1].empty() && std::any_of(fields.fields().begin(), fields.fields().end(), isValue))
            break;
    }
    if (unnamed)
        return sample.lines()[*unnamed];
    for (const Sample::Line& comment : sample.leadingComments()) {
        Sample::Line line = comment;
        line.text =
            trimmed(line.text.substr(line.text.size() > 8 && lowerCased(line.text).starts_with("#fields") ? 8 : 1));
        const std::vector<std::string> names = namesIn(line.text, separator);
        if (names.size() == width && namesTheKey({names.begin(), names.end()}, options.columns))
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

std::vector<std::size_t> TableShape::chosenColumns(std::string_view choice, Role role) const
{
    const bool isOneName = contains(choice, ",") && columnNamed(choice);
    std::vector<std::size_t> columns;
    for (const std::string& one : isOneName ? std::vector{std::string(choice)} : splitAt(choice, ',')) {
        const auto number = parseDecimal(one);
        const auto column = number >= 1U && number <= width ? std::optional(number.value_or(1) - 1) : columnNamed(one);
        if (!column)
            throw UsageError(fmt::format("there is no such column as \"{}\" for the {}; give a number from 1 to {}{}",
                                         printable(one), roleName(role), width,
                                         names.empty() ? "" : " or one of " + printable(joined(names, ", "))));
        columns.push_back(*column);
    }
    return columns;
}

TableShape shapeOf(const Sample& sample, const ReadOptions& options, char separator)
{
    if (std::optional<TableShape> json = jsonShapeOf(sample))
        return std::move(*json);
    TableShape shape;
    shape.width = usualFieldCount(sample, separator);
    shape.headerLine = findHeader(sample, options, separator, shape.width);
    if (shape.headerLine) {
        shape.names = namesIn(shape.headerLine->text, separator);
        shape.width = std::max(shape.width, shape.names.size());
    }
    Tokenizer fields(separator);
    for (const Sample::Line& line : sample.lines()) {
        const bool belowHeader =
            !shape.headerLine || (line.number > shape.headerLine->number && line.text != shape.headerLine->text);
        if (belowHeader && fields.split(line.text)) {
            // Trimming the line also took off the tab of an empty first field.
            if (separator == '\t' && fields.size() < shape.width)
                fields.split(line.whole);
            shape.rows.add(fields.fields());
        }
    }
    return shape;
}

} // namespace cachescope
