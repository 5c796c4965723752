#include "ui/features/programs/record_dialog.h"

#include "ui/common/text.h"

#include <QProcess>

namespace cachescope {

RecordDialog::RecordDialog(Settings& settings, const QString& openTrace, QWidget* parent)
    : FormDialog("Record Program", "Record", parent)
    , m_command(addPathField("C&ommand", QFileDialog::ExistingFile))
    , m_folder(addPathField("&Working folder", QFileDialog::Directory))
    , m_function(addField("Only in &function", new QLineEdit))
{
    setMinimumWidth(560);
    for (const auto& [field, key] :
         {std::pair{m_command, "record/command"}, {m_folder, "record/folder"}, {m_function, "record/function"}}) {
        field->setText(settings.value(key).toString());
        connect(this, &QDialog::accepted, this,
                [&settings, edit = field, name = key] { settings.setValue(name, edit->text()); });
    }
    m_command->setPlaceholderText("./multiply 128 \"my data.txt\"");
    m_folder->setPlaceholderText(QDir::currentPath());
    m_function->setPlaceholderText("The whole program");
    if (!openTrace.isEmpty())
        m_compares = addField(
            "Co&mpare", new QCheckBox(plainMenuText("with " + fontMetrics().elidedText(openTrace, Qt::ElideMiddle, 250)
                                                    + ", as before and after")));
    QLabel* help =
        plainLabel("Compile with -g to have lines. No shell is involved: words are split at spaces, and double "
                   "quotes keep them together. Threads and exec are followed; forked children run unrecorded. "
                   "Stop ends the program.",
                   "muted");
    help->setWordWrap(true);
    m_form->addRow(help);
    const auto update = [this] { m_action->setEnabled(!program().command.empty()); };
    connect(m_command, &QLineEdit::textChanged, this, update);
    update();
}

QLineEdit* RecordDialog::addPathField(const QString& label, QFileDialog::FileMode mode)
{
    const bool wantsFolder = mode == QFileDialog::Directory;
    auto* field = new QLineEdit;
    auto* browse = new QPushButton("Choose…");
    browse->setAutoDefault(false);
    browse->setAccessibleName(wantsFolder ? "Choose the folder" : "Choose the program");
    addField(label, field, browse);
    connect(browse, &QPushButton::clicked, this, [this, field, mode, wantsFolder, browse] {
        auto* dialog = new QFileDialog(this, browse->accessibleName(), m_folder->text());
        dialog->setAttribute(Qt::WA_DeleteOnClose);
        dialog->setFileMode(mode);
        connect(dialog, &QFileDialog::fileSelected, field, [field, wantsFolder](QString path) {
            field->setText(wantsFolder ? path : '"' + path.replace('"', "\"\"\"") + "\" ");
        });
        dialog->open();
    });
    return field;
}

Program RecordDialog::program() const
{
    const auto bytesOf = [](const QString& text) {
        // There is no shell to do it.
        return QFile::encodeName(text == "~" || text.startsWith("~/") ? QDir::homePath() + text.mid(1) : text)
            .toStdString();
    };
    Program program{{}, bytesOf(m_folder->text().trimmed()), m_function->text().trimmed().toStdString()};
    for (const QString& word : QProcess::splitCommand(m_command->text()))
        program.command.push_back(bytesOf(word));
    return program;
}

} // namespace cachescope
