#pragma once

#include "ui/charts/charts.h"

#include <QStandardItemModel>
#include <QTableView>

namespace cachescope {

/// The misses of the chosen policy at A, above those of each thing that could be done instead.
class GainsView : public QTableView
{
public:
    GainsView();

    void refresh(const ChartContext& context);

    /// The table's rows spread out over whatever room the panel has left.
    QSize sizeHint() const override { return {0, minimumHeight()}; }

protected:
    void resizeEvent(QResizeEvent* event) override;

private:
    QStandardItemModel* m_model;
};

} // namespace cachescope
