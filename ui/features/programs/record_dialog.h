#pragma once

#include "engine/features/programs/recording/program.h"
#include "ui/dialogs/form_dialog.h"
#include "ui/state/settings.h"

#include <QCheckBox>
#include <QFileDialog>
#include <QLineEdit>

namespace cachescope {

/// Asks for a program to run under valgrind, and remembers the answers.
class RecordDialog : public FormDialog
{
public:
    /// `openTrace` is the name of the trace that it could be compared with, or empty.
    RecordDialog(Settings& settings, const QString& openTrace, QWidget* parent);

    Program program() const;
    bool compares() const { return m_compares && m_compares->isChecked(); }

private:
    QLineEdit* addPathField(const QString& label, QFileDialog::FileMode mode);

    QLineEdit* m_command;
    QLineEdit* m_folder;
    QLineEdit* m_function;
    QCheckBox* m_compares = nullptr;
};

} // namespace cachescope
