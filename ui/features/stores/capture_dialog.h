#pragma once

#include "engine/features/stores/capture/capture_request.h"
#include "ui/dialogs/form_dialog.h"
#include "ui/state/settings.h"

#include <QCheckBox>
#include <QLineEdit>

namespace cachescope {

/// Asks which Redis server to capture, and for how long. It remembers all but the password.
class CaptureDialog : public FormDialog
{
public:
    CaptureDialog(Settings& settings, QWidget* parent);

    /// Throws UsageError, unless the dialog has been accepted.
    CaptureRequest request() const;

private:
    void check();

    QLineEdit* m_address;
    QLineEdit* m_password;
    QLineEdit* m_length;
    QCheckBox* m_hashesKeys;
    QLabel* m_problem;
};

} // namespace cachescope
