#include "ui/features/programs/processor_dialog.h"

#include "engine/core/errors.h"
#include "engine/core/humanize.h"
#include "engine/features/programs/processor/presets.h"
#include "ui/common/text.h"

namespace cachescope {

ProcessorDialog::ProcessorDialog(const Processor& processor, QWidget* parent)
    : FormDialog("Processor", "Simulate", parent)
    , m_processor(processor)
    , m_rules(new QComboBox)
    , m_problem(named(plainLabel({}, "error"), "Problem"))
{
    auto* grid = new QGridLayout;
    int column = 0;
    for (const char* title : {"Size", "Ways", "Line"})
        grid->addWidget(plainLabel(title, "muted"), 0, ++column);
    grid->setColumnMinimumWidth(4, fontMetrics().horizontalAdvance("1,000,000 sets"));
    m_form->addRow(grid);
    for (const Level level : allLevels)
        addLevel(grid, level);
    m_form->addRow(plainLabel("A TLB's size is its entries, and its line is a page.", "muted"));
    m_rules->addItems({"cachegrind", "Dinero IV (split)", "the cachelab course"});
    m_rules->setCurrentIndex(static_cast<int>(processor.rules));
    setTabOrder(m_fields[Level::Tlb].parts.back(), addField("&Count as", m_rules));
    m_problem->setWordWrap(true);
    m_problem->setMinimumHeight(2 * fontMetrics().lineSpacing());
    m_form->addRow(m_problem);
    connect(m_rules, &QComboBox::currentIndexChanged, this, &ProcessorDialog::takeFields);
    takeFields();
}

void ProcessorDialog::addLevel(QGridLayout* grid, Level level)
{
    const int row = grid->rowCount();
    const QString title = toQt(titleOf(level));
    Fields& fields = m_fields[level];
    fields.exists = new QCheckBox(level == Level::L1 ? "L1, for both" : title);
    fields.exists->setChecked(m_processor.levels[level].has_value());
    connect(fields.exists, &QCheckBox::toggled, this, &ProcessorDialog::takeFields);
    grid->addWidget(fields.exists, row, 0);
    const std::optional<Geometry>& usual =
        presetNamed("skylake").processor.levels[level == Level::L1 ? Level::D1 : level];
    const QStringList parts =
        toQt(m_processor.levels[level].value_or(usual.value_or(Geometry())).spelling(level)).split(',');
    for (int part = 0; part < parts.size(); ++part) {
        QLineEdit* edit = fields.parts.at(part) =
            named(new QLineEdit(parts[part]), title + std::array{" size", " ways", " line"}.at(part));
        edit->setFixedWidth(fontMetrics().horizontalAdvance(part == 0 ? "1234567 KiB" : "123 KiB") + 14);
        connect(edit, &QLineEdit::textChanged, this, &ProcessorDialog::takeFields);
        grid->addWidget(edit, row, part + 1);
    }
    grid->addWidget(fields.sets = plainLabel({}, "muted"), row, 4);
}

void ProcessorDialog::takeFields()
{
    Processor processor{{}, static_cast<Rules>(m_rules->currentIndex())};
    QString problem;
    for (const Level level : allLevels) {
        const Fields& fields = m_fields[level];
        QStringList parts;
        for (QLineEdit* edit : fields.parts) {
            edit->setEnabled(fields.exists->isChecked());
            parts.append(edit->text());
        }
        fields.sets->clear();
        try {
            if (fields.exists->isChecked()) {
                const Geometry geometry = Geometry::parse(parts.join(',').toStdString(), level);
                processor.levels[level] = geometry;
                fields.sets->setText(toQt(counted(geometry.sets, "set")));
            }
        } catch (const UsageError& error) {
            problem = toQt(titleOf(level)) + ": " + error.what() + '.';
        }
    }
    try {
        if (problem.isEmpty()) {
            processor.check();
            m_processor = processor;
        }
    } catch (const UsageError& error) {
        problem = asSentence(error.what());
    }
    m_problem->setText(problem);
    m_action->setEnabled(problem.isEmpty());
}

} // namespace cachescope
