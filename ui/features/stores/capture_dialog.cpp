#include "ui/features/stores/capture_dialog.h"

#include "engine/core/errors.h"
#include "engine/core/humanize.h"
#include "ui/common/text.h"

namespace cachescope {

CaptureDialog::CaptureDialog(Settings& settings, QWidget* parent)
    : FormDialog("Capture from Redis", "Capture", parent)
    , m_address(addField("&Address", new QLineEdit(settings.value("capture/address").toString())))
    , m_password(addField("&Password", new QLineEdit))
    , m_length(addField("&For", new QLineEdit(settings.value("capture/length").toString())))
    , m_hashesKeys(addField("&Keys", new QCheckBox("Store a secret hash of each, and not its name")))
    , m_problem(named(plainLabel({}, "error"), "Problem"))
{
    setMinimumWidth(560);
    m_address->setPlaceholderText("cache.example:6379, redis://user@cache.example or unix:/run/redis.sock");
    m_password->setEchoMode(QLineEdit::Password);
    m_password->setPlaceholderText(passwordInEnvironment().empty() ? "None" : "That of REDISCLI_AUTH");
    if (m_length->text().isEmpty())
        m_length->setText("10 min");
    m_hashesKeys->setChecked(settings.value("capture/hashesKeys").toBool());
    QLabel* help =
        plainLabel(toQt(monitorWarning)
                       + ". A capture never writes to the server, and keeps the lengths of values but no values. "
                         "It ends after that time, at "
                       + toQt(shortBytes(CaptureRequest().largest)) + ", or with Stop.",
                   "muted");
    for (QLabel* label : {help, m_problem}) {
        label->setWordWrap(true);
        m_form->addRow(label);
    }
    // An address with a password in it is refused, and so never gets this far.
    connect(this, &QDialog::accepted, this, [this, &settings] {
        settings.setValue("capture/address", m_address->text());
        settings.setValue("capture/length", m_length->text());
        settings.setValue("capture/hashesKeys", m_hashesKeys->isChecked());
    });
    for (QLineEdit* field : {m_address, m_length})
        connect(field, &QLineEdit::textChanged, this, &CaptureDialog::check);
    check();
}

CaptureRequest CaptureDialog::request() const
{
    return {.address = ServerAddress::parse(m_address->text().toStdString()),
            .password = m_password->text().isEmpty() ? passwordInEnvironment() : m_password->text().toStdString(),
            .length = parseCaptureLength(m_length->text().toStdString()),
            .hashesKeys = m_hashesKeys->isChecked()};
}

void CaptureDialog::check()
{
    QString problem;
    try {
        request();
    } catch (const UsageError& error) {
        problem = asSentence(error.what());
    }
    m_problem->setText(m_address->text().isEmpty() ? "" : problem);
    m_action->setEnabled(problem.isEmpty());
}

} // namespace cachescope
