#pragma once

#include "ui/panels/policy_model.h"

#include <QTableView>

namespace cachescope {

/// A sortable table of the policy model, with bars behind the hit rates. Only the main one lists hidden policies.
QTableView* makePolicyTable(PolicyModel* model, const QString& name, bool isMain);

/// Shows just these columns, at the height of all rows, or hides the table if there are none.
void showColumns(QTableView* table, const std::vector<PolicyColumn>& columns);

} // namespace cachescope
