#include "ui/dialogs/help_dialogs.h"

#include "ui/common/text.h"

#include <QApplication>
#include <QDialogButtonBox>
#include <QMessageBox>
#include <QTextBrowser>
#include <QVBoxLayout>

namespace cachescope {

void showQuickGuide(QWidget& parent)
{
    auto* dialog = new QDialog(&parent);
    dialog->setAttribute(Qt::WA_DeleteOnClose);
    dialog->setWindowTitle("Quick Guide");
    dialog->resize(680, 620);
    auto* text = named(new QTextBrowser, "Quick guide");
    text->setSource(QUrl("qrc:/cachescope/quick-guide.md"));
    text->document()->setDocumentMargin(14);
    auto* buttons = new QDialogButtonBox(QDialogButtonBox::Close);
    QObject::connect(buttons, &QDialogButtonBox::rejected, dialog, &QDialog::reject);
    auto* layout = new QVBoxLayout(dialog);
    layout->addWidget(text);
    layout->addWidget(buttons);
    dialog->show();
}

void showAbout(QWidget& parent)
{
    auto* box = new QMessageBox(QMessageBox::NoIcon, "About CacheScope",
                                "CacheScope " + QApplication::applicationVersion(), QMessageBox::Close, &parent);
    box->setAttribute(Qt::WA_DeleteOnClose);
    box->setIconPixmap(parent.windowIcon().pixmap(64));
    box->setInformativeText(QString("Exact cache analysis of memory, storage and web traces.\n\nIt uses Qt %1 and Qt "
                                    "Charts, whose licence puts distributed binaries under the GNU GPL, version 3.")
                                .arg(qVersion()));
    box->open();
}

} // namespace cachescope
