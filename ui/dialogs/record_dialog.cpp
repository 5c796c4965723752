#include "ui/dialogs/record_dialog.h"

#include "ui/common/text.h"

#include <QFile>
#include <QProcess>

namespace cachescope {

RecordDialog::RecordDialog(const QString& lastCommandLine, QWidget* parent)
    : FormDialog("Record Program", "Record", parent)
    , m_command(addField("C&ommand", new QLineEdit(lastCommandLine)))
    , m_blockSize(addField("&Block size", new QComboBox))
    , m_instructions(addField("&Instruction fetches", new QCheckBox("count as accesses")))
{
    setMinimumWidth(520);
    m_command->setPlaceholderText("sort \"my data.txt\"");
    m_blockSize->addItems({"64 B", "128 B", "4 KiB", "2 MiB"});
    m_instructions->setChecked(true);
    QLabel* help =
        plainLabel("The program runs under valgrind's lackey tool, and so very slowly. No shell is involved: "
                   "words are split at spaces, and double quotes keep them together. Stop ends the program.",
                   "muted");
    help->setWordWrap(true);
    m_form->addRow(help);
    const auto update = [this] { m_action->setEnabled(!command().empty()); };
    connect(m_command, &QLineEdit::textChanged, this, update);
    update();
}

std::vector<std::string> RecordDialog::command() const
{
    std::vector<std::string> words;
    for (const QString& word : QProcess::splitCommand(commandLine()))
        words.push_back(QFile::encodeName(word).toStdString());
    return words;
}

ReadOptions RecordDialog::options() const
{
    ReadOptions options;
    options.format = "lackey";
    options.blockSize = parseBytes(m_blockSize->currentText().toStdString());
    options.ops = m_instructions->isChecked() ? Ops::All : Ops::ReadWrite;
    return options;
}

} // namespace cachescope
