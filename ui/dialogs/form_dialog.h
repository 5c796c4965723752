#pragma once

#include <QDialog>
#include <QDialogButtonBox>
#include <QFormLayout>
#include <QLabel>
#include <QPushButton>

namespace cachescope {

/// A small dialog of labelled fields above its buttons. It deletes itself on closing.
class FormDialog : public QDialog
{
protected:
    FormDialog(const QString& title, const QString& action, QWidget* parent)
        : QDialog(parent)
        , m_form(new QFormLayout)
        , m_buttons(new QDialogButtonBox(QDialogButtonBox::Cancel))
        , m_action(m_buttons->addButton(action, QDialogButtonBox::AcceptRole))
    {
        setAttribute(Qt::WA_DeleteOnClose);
        setWindowTitle(title);
        auto* layout = new QVBoxLayout(this);
        layout->addLayout(m_form);
        layout->addStretch();
        layout->addWidget(m_buttons);
        m_action->setDefault(true);
        connect(m_buttons, &QDialogButtonBox::accepted, this, &QDialog::accept);
        connect(m_buttons, &QDialogButtonBox::rejected, this, &QDialog::reject);
    }

    template <typename Field>
    Field* addField(const QString& label, Field* field)
    {
        field->setAccessibleName(QString(label).remove('&'));
        m_form->addRow(label, field);
        appendToTabOrder(field);
        return field;
    }

    void addField(const QString& label, QWidget* field, QWidget* beside)
    {
        auto* title = new QLabel(label);
        auto* row = new QHBoxLayout;
        row->addWidget(field, 1);
        row->addWidget(beside, field->minimumWidth() == field->maximumWidth() ? 1 : 0);
        m_form->addRow(title, row);
        title->setBuddy(field);
        field->setAccessibleName(QString(label).remove('&'));
        appendToTabOrder(field);
        if (beside->focusPolicy() != Qt::NoFocus)
            appendToTabOrder(beside);
    }

    QFormLayout* m_form;
    QDialogButtonBox* m_buttons;
    QPushButton* m_action;

private:
    /// Without an explicit order, Tab would reach the dialog's buttons first, since they were made first.
    void appendToTabOrder(QWidget* field)
    {
        if (m_lastField)
            setTabOrder(m_lastField, field);
        else
            field->setFocus();
        m_lastField = field;
    }

    QWidget* m_lastField = nullptr;
};

} // namespace cachescope
