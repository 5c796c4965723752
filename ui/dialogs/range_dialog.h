#pragma once

#include "engine/core/units.h"
#include "ui/dialogs/form_dialog.h"

#include <QLineEdit>

namespace cachescope {

/// Selects records by number: exactly, and without a mouse.
class RangeDialog : public FormDialog
{
public:
    RangeDialog(RecordRange current, RecordRange allowed, QWidget* parent);

    std::optional<RecordRange> range() const;

private:
    RecordRange m_allowed;
    QLineEdit* m_first;
    QLineEdit* m_last;
};

} // namespace cachescope
