#pragma once

#include "engine/features/policy_panel/policy_table.h"

#include <QString>

namespace cachescope {

enum class PolicyColumn : std::uint8_t {
    Name,
    MissesAtA,
    HitAtA,
    HitAtB,
    Gap,
    AfterAtA,
    ChangeAtA,
    MissChangeAtA,
    AfterAtB,
    ChangeAtB,
    MissChangeAtB,
    Needs,
    MeanTime,
    Written,
    Count
};

struct PolicyCell
{
    QString text;
    /// For sorting; nothing if the cell has no value.
    std::optional<double> value = {};
    /// The length of the cell's bar, from 0 to 1.
    std::optional<double> bar = {};
    QString detail = {};

    bool operator==(const PolicyCell&) const = default;
};

/// The window and the exports word their policy tables from these.
PolicyCell policyCell(PolicyColumn column, const PolicyRow& row, const Scene& scene, int decimals);
/// Misses, or missed bytes, short enough for a column.
QString missesText(const Figure& figure, Metric metric);
PolicyCell policyHeader(PolicyColumn column, const Scene& scene);

/// The main table, then the table for B in a comparison, then the advice. A table that does not apply is empty.
using PolicyTableColumns = std::array<std::vector<PolicyColumn>, 3>;
PolicyTableColumns policyTableColumns(const Scene& scene);

/// What a reader of the table has to know: what "≈" means, or that Belady is no optimum here.
QString policyTableNote(const Scene& scene);

} // namespace cachescope
