#pragma once

#include "engine/features/programs/processor/processor.h"
#include "ui/dialogs/form_dialog.h"

#include <QCheckBox>
#include <QComboBox>
#include <QLabel>
#include <QLineEdit>

namespace cachescope {

/// Edits a processor's levels and rules.
class ProcessorDialog : public FormDialog
{
public:
    ProcessorDialog(const Processor& processor, QWidget* parent);

    /// The last valid processor that the fields described.
    const Processor& processor() const { return m_processor; }

private:
    struct Fields
    {
        QCheckBox* exists;
        /// Size, ways and line.
        std::array<QLineEdit*, 3> parts;
        QLabel* sets;
    };

    void addLevel(QGridLayout* grid, Level level);
    void takeFields();

    Processor m_processor;
    PerLevel<Fields> m_fields{};
    QComboBox* m_rules;
    QLabel* m_problem;
};

} // namespace cachescope
