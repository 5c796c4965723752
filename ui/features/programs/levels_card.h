#pragma once

#include "ui/common/widgets.h"
#include "ui/features/programs/miss_table_view.h"
#include "ui/state/document.h"

#include <QComboBox>

namespace cachescope {

/// The choice of a processor, and how each of its levels does.
class LevelsCard : public QFrame
{
    Q_OBJECT

public:
    explicit LevelsCard(Document& document);

    void showProcessor(const Processor& processor);
    void display(const ProcessorFindings& findings);
    void clear();

signals:
    void levelChosen(cachescope::Level level);

private:
    void choosePreset(int index);
    void editProcessor();

    Document& m_document;
    QComboBox* m_presets;
    ElidedLabel* m_guesses;
    MissTableView* m_table;
    std::vector<Level> m_levels;
};

} // namespace cachescope
