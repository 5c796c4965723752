#pragma once

#include "ui/features/programs/miss_tables.h"

#include <QStandardItemModel>
#include <QTableView>

namespace cachescope {

/// Shows a MissTable. A row is always identified by its index in that table, however the view is sorted.
class MissTableView : public QTableView
{
    Q_OBJECT

public:
    enum class Header : std::uint8_t { WithLegend, Sortable };

    MissTableView(const QString& name, Header header);

    void display(MissTable table);
    void choose(std::optional<std::size_t> row);
    int heightForRows(int rows) const;

signals:
    void rowChosen(std::size_t row);

protected:
    void resizeEvent(QResizeEvent* event) override;

private:
    void fitColumns();

    Header m_header;
    MissTable m_table;
    QStandardItemModel* m_model;
    /// The width that each column's text needs.
    std::vector<int> m_widths;
    bool m_isUpdating = false;
};

} // namespace cachescope
