#include "ui/dialogs/range_dialog.h"

#include "engine/core/humanize.h"
#include "ui/common/text.h"

namespace cachescope {

RangeDialog::RangeDialog(RecordRange current, RecordRange allowed, QWidget* parent)
    : FormDialog("Select Records", "Select", parent)
    , m_allowed(allowed)
    , m_first(addField("&First record", new QLineEdit(toQt(groupedDigits(current.first)))))
    , m_last(addField("&Last record", new QLineEdit(toQt(groupedDigits(current.last)))))
{
    m_form->addRow(plainLabel(
        toQt("Records run from " + groupedDigits(allowed.first) + " to " + groupedDigits(allowed.last) + "."),
        "muted"));
    m_first->selectAll();
    for (const QLineEdit* edit : {m_first, m_last})
        connect(edit, &QLineEdit::textChanged, this, [this] { m_action->setEnabled(range().has_value()); });
}

std::optional<RecordRange> RangeDialog::range() const
{
    const auto first = parseCount(m_first->text().toStdString());
    const auto last = parseCount(m_last->text().toStdString());
    if (!first || !last || *first < m_allowed.first || *first > *last || *last > m_allowed.last)
        return std::nullopt;
    return RecordRange{*first, *last};
}

} // namespace cachescope
