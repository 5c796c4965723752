#include "ui/dialogs/export_dialog.h"

#include "ui/common/text.h"

namespace cachescope {

ExportDialog::ExportDialog(const Scene& scene, const ExportChoice& last, QWidget* parent)
    : FormDialog("Export", "Save…", parent)
    , m_exhibit(addField("&What", new QComboBox))
    , m_format(addField("&Format", new QComboBox))
    , m_width(addField("W&idth", new QSpinBox))
    , m_height(addField("&Height", new QSpinBox))
{
    for (const Exhibit& exhibit : allExhibits()) {
        if (exhibit.appliesTo(scene))
            m_exhibit->addItem(toQt(exhibit.title), toQt(exhibit.name));
    }
    m_exhibit->setCurrentIndex(std::max(0, m_exhibit->findData(toQt(last.exhibit->name))));
    for (const auto& [box, value] : {std::pair{m_width, last.size.width()}, {m_height, last.size.height()}}) {
        box->setRange(smallestExportSide, largestExportSide);
        box->setSingleStep(100);
        box->setSuffix(" px");
        box->setValue(value);
    }
    m_form->addRow(plainLabel("The selection, zoom and comparison are exported as shown.", "muted"));
    connect(m_buttons->addButton("Copy to Clip&board", QDialogButtonBox::ActionRole), &QPushButton::clicked, this,
            [this] { done(copied); });
    connect(m_exhibit, &QComboBox::currentIndexChanged, this, [this] { offerFormats(choice().format); });
    connect(m_format, &QComboBox::currentIndexChanged, this, [this] {
        const bool hasSize = !isText(choice().format) && choice().exhibit->sheet != Exhibit::Sheet::A4;
        m_width->setEnabled(hasSize);
        m_height->setEnabled(hasSize);
    });
    offerFormats(last.format);
}

ExportChoice ExportDialog::choice() const
{
    return {&exhibitNamed(m_exhibit->currentData().toString().toStdString()),
            static_cast<ExportFormat>(m_format->currentData().toInt()), QSize(m_width->value(), m_height->value())};
}

void ExportDialog::offerFormats(ExportFormat preferred)
{
    m_format->clear();
    for (const ExportFormat format : allExportFormats) {
        if (choice().exhibit->supports(format))
            m_format->addItem(suffixOf(format).toUpper(), static_cast<int>(format));
    }
    m_format->setCurrentIndex(std::max(0, m_format->findData(static_cast<int>(preferred))));
}

} // namespace cachescope
