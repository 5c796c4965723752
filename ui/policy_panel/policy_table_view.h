#pragma once

#include "ui/policy_panel/policy_model.h"

#include <QTableView>

namespace cachescope {

/// Paints a bar behind each cell that has PolicyModel::BarRole and ColorRole.
QAbstractItemDelegate* makeBarDelegate(QObject* parent);

/// A sortable table of the policy model, with bars behind the misses. Only the main one lists hidden policies.
QTableView* makePolicyTable(PolicyModel* model, const QString& name, bool isMain);

/// Shows just these columns, at the height of all rows, or hides the table if there are none.
void showColumns(QTableView* table, const std::vector<PolicyColumn>& columns);

} // namespace cachescope
