#pragma once

#include "ui/common/widgets.h"
#include "ui/state/document.h"

#include <QCheckBox>
#include <QComboBox>

namespace cachescope {

/// What counts as an access and in which unit: block size, operations, sampling, objects or bytes.
class ReadingControls : public QWidget
{
public:
    explicit ReadingControls(Document& document);

    void refresh(const Scene& scene);
    /// The row that chooses between objects and bytes. It belongs beside the capacities, and the caller places it.
    QWidget* unitRow() const { return m_unitRow; }

private:
    void applyBlockSize();
    void applyOps();

    Document& m_document;
    QWidget* m_blockRow;
    QComboBox* m_blockSize;
    QComboBox* m_sampling;
    QWidget* m_opsRow;
    std::array<std::pair<Ops, QCheckBox*>, 3> m_ops;

    QWidget* m_unitRow;
    QComboBox* m_unit;
    QComboBox* m_metric;
};

} // namespace cachescope
