#pragma once

#include "engine/formats/read_options.h"
#include "ui/dialogs/form_dialog.h"

#include <QCheckBox>
#include <QComboBox>
#include <QLineEdit>

#include <vector>

namespace cachescope {

/// Asks for a program to run under valgrind. A recording cannot be read twice, so the reading options are here too.
class RecordDialog : public FormDialog
{
public:
    RecordDialog(const QString& lastCommandLine, QWidget* parent);

    QString commandLine() const { return m_command->text(); }
    std::vector<std::string> command() const;
    ReadOptions options() const;

private:
    QLineEdit* m_command;
    QComboBox* m_blockSize;
    QCheckBox* m_instructions;
};

} // namespace cachescope
