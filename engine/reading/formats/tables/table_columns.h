#pragma once

#include "engine/reading/formats/columns/column_names.h"
#include "engine/reading/formats/columns/table_shape.h"

namespace cachescope {

/// A table's columns with what their names mean, and the roles given to them so far.
class TableColumns
{
public:
    explicit TableColumns(const TableShape& shape);

    const TableShape& shape() const { return m_shape; }
    ColumnUse& use() { return m_use; }
    const ColumnUse& use() const { return m_use; }
    Meaning meaningOf(std::size_t column) const { return m_names[column].meaning; }
    ColumnFacts factsOf(std::size_t column) const { return m_shape.rows.column(column); }

    /// The columns that have no role yet and one of the meanings, the likeliest first.
    std::vector<std::size_t> free(std::initializer_list<Meaning> meanings) const;
    /// Gives the role to the columns that the user chose. False if the choice was left open.
    bool assignChosen(Role role, const std::string& choice);
    /// Gives the role to the likeliest free column whose values mostly pass `test`, or failing that to the likeliest
    /// free column.
    void assignLikeliest(Role role, std::initializer_list<Meaning> meanings,
                         const std::function<bool(std::string_view)>& test);

    /// What the first key column's name means. There must be one.
    Meaning keyMeaning() const;
    bool isOfWebRequests() const;

private:
    const TableShape& m_shape;
    std::vector<ColumnName> m_names;
    ColumnUse m_use;
};

/// False if neither the user nor a name says which column is the key.
bool assignKey(TableColumns& columns, const ColumnChoices& choices);

bool isRequestLine(std::string_view value);

} // namespace cachescope
