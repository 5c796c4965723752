#pragma once

#include "ui/dialogs/form_dialog.h"
#include "ui/export/exhibit.h"

#include <QComboBox>
#include <QSpinBox>

namespace cachescope {

/// Asks what to export, in which format and how large.
class ExportDialog : public FormDialog
{
public:
    /// The dialog's result when "Copy to Clipboard" was chosen.
    static constexpr int copied = 2;

    ExportDialog(const Scene& scene, const ExportChoice& last, QWidget* parent);

    ExportChoice choice() const;

private:
    void offerFormats(ExportFormat preferred);

    QComboBox* m_exhibit;
    QComboBox* m_format;
    QSpinBox* m_width;
    QSpinBox* m_height;
};

} // namespace cachescope
