#pragma once

#include "engine/reading/records/column_use.h"

#include <QComboBox>
#include <QHeaderView>

namespace cachescope {

/// A table's header with a box under each column's name, in which its role is shown and set.
class RoleHeader : public QHeaderView
{
    Q_OBJECT

public:
    explicit RoleHeader(QWidget* parent);

    /// Unless `areInUse`, the boxes start empty.
    void display(const std::vector<Role>& roles, bool areInUse);

    QSize sizeHint() const override;

signals:
    void roleChosen(std::size_t column, cachescope::Role role);

protected:
    QSize sectionSizeFromContents(int section) const override;
    void paintEvent(QPaintEvent* event) override;

private:
    QSize boxSize() const;

    std::vector<QComboBox*> m_boxes;
};

} // namespace cachescope
