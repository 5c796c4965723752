#include "engine/reading/formats/columns/json_lines.h"

#include "engine/reading/formats/columns/row_builder.h"
#include "engine/reading/formats/text/lines.h"

#include <fmt/format.h>
#include <simdjson.h>

#include <unordered_map>

namespace cachescope {
namespace {

static_assert(Chunk::padding >= simdjson::SIMDJSON_PADDING);

using simdjson::dom::element;
using simdjson::dom::element_type;

constexpr std::size_t mostColumns = 500;
constexpr std::size_t deepestNesting = 8;

/// A JSON value as a field's text: an array gives its first element, and null or an object gives an empty text.
/// `digits` is the storage for a number's text.
std::string_view textOf(element value, std::string& digits)
{
    switch (value.type()) {
    case element_type::STRING:
        return value.get_string().value_unsafe();
    case element_type::INT64:
        return digits = std::to_string(value.get_int64().value_unsafe());
    case element_type::UINT64:
        return digits = std::to_string(value.get_uint64().value_unsafe());
    case element_type::DOUBLE:
        return digits = fmt::format("{}", value.get_double().value_unsafe());
    case element_type::BOOL:
        return value.get_bool().value_unsafe() ? "true" : "false";
    case element_type::ARRAY: {
        element first;
        return value.at(0).get(first) == simdjson::SUCCESS && !first.is_array() ? textOf(first, digits) : "";
    }
    case element_type::OBJECT:
    case element_type::NULL_VALUE:
        break;
    }
    return {};
}

/// Calls `visit` with the name and the value of each member that is no object itself.
template <typename Visit>
void forEachMember(simdjson::dom::object object, std::string& path, Visit& visit, std::size_t depth = 0)
{
    const std::size_t parentLength = path.size();
    for (const auto& [name, value] : object) {
        path.resize(parentLength);
        path += name;
        if (!value.is_object())
            visit(path, value);
        else if (depth < deepestNesting)
            forEachMember(value.get_object().value_unsafe(), path += '.', visit, depth + 1);
    }
}

class LineParser
{
public:
    LineParser(const ColumnLayout& layout, const std::vector<std::string>& names)
        : m_rows(layout)
        , m_fields(names.size())
        , m_digits(names.size())
    {
        for (std::size_t column = 0; column < names.size(); ++column) {
            if (layout.roles[column] != Role::Ignored)
                m_used.emplace_back(names[column], column);
        }
    }

    Fault parse(std::string_view line, RecordBatch& batch)
    {
        simdjson::dom::object object;
        if (m_json.parse(line.data(), line.size(), false).get(object) != simdjson::SUCCESS)
            return Fault::NotARecord;
        std::optional<std::pair<std::size_t, simdjson::dom::array>> keys;
        auto take = [&](const std::string& name, element value) {
            for (const auto& [usedName, column] : m_used) {
                if (usedName != name)
                    continue;
                m_fields[column] = textOf(value, m_digits[column]);
                if (value.is_array() && m_rows.layout().roles[column] == Role::Key)
                    keys = {column, value.get_array().value_unsafe()};
            }
        };
        for (const auto& [name, column] : m_used)
            m_fields[column] = {};
        m_path.clear();
        forEachMember(object, m_path, take);
        if (!keys)
            return m_rows.add(m_fields, batch);
        for (const element key : keys->second) {
            m_fields[keys->first] = key.is_array() ? "" : textOf(key, m_digits[keys->first]);
            if (const Fault fault = m_rows.add(m_fields, batch); fault != Fault::None)
                return fault;
        }
        return Fault::None;
    }

private:
    simdjson::dom::parser m_json;
    RowBuilder m_rows;
    std::vector<std::pair<std::string, std::size_t>> m_used;
    std::vector<std::string_view> m_fields;
    std::vector<std::string> m_digits;
    std::string m_path;
};

} // namespace

std::optional<TableShape> jsonShapeOf(const Sample& sample)
{
    const auto isBraced = [](const Sample::Line& line) {
        return line.text.starts_with('{') && line.text.ends_with('}');
    };
    if (static_cast<std::size_t>(std::count_if(sample.lines().begin(), sample.lines().end(), isBraced)) * 2
        <= sample.lines().size())
        return std::nullopt;
    TableShape shape;
    shape.isJson = true;
    simdjson::dom::parser json;
    std::unordered_map<std::string, std::size_t> columns;
    for (const Sample::Line& line : sample.lines()) {
        simdjson::dom::object object;
        if (json.parse(line.text.data(), line.text.size()).get(object) != simdjson::SUCCESS)
            continue;
        std::vector<std::string> row;
        auto take = [&](const std::string& name, element value) {
            if (columns.size() < mostColumns && columns.try_emplace(name, columns.size()).second)
                shape.names.push_back(name);
            row.resize(columns.size());
            std::string digits;
            if (const auto column = columns.find(name); column != columns.end())
                row[column->second] = textOf(value, digits);
        };
        std::string path;
        forEachMember(object, path, take);
        shape.rows.add(std::vector<std::string_view>(row.begin(), row.end()));
    }
    shape.width = shape.names.size();
    return shape.width > 0 ? std::optional(std::move(shape)) : std::nullopt;
}

ChunkParser jsonParser(const ColumnLayout& layout, const std::vector<std::string>& names)
{
    return [layout, names](const Chunk& chunk, RecordBatch& batch) {
        LineParser parser(layout, names);
        forEachLine(chunk, batch, [&](std::string_view whole) {
            parseTrimmed(whole, batch,
                         [&](std::string_view line, RecordBatch& into) { return parser.parse(line, into); });
        });
    };
}

} // namespace cachescope
