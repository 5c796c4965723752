#pragma once

#include "ui/features/programs/miss_table_view.h"
#include "ui/features/programs/source_card.h"
#include "ui/state/document.h"

#include <QComboBox>

namespace cachescope {

/// A memory trace in a real processor's caches: how each level does, who is to blame, and what to try.
class ProcessorPage : public QWidget
{
public:
    explicit ProcessorPage(Document& document);

protected:
    void showEvent(QShowEvent* event) override;

private:
    QWidget* makeLevelsCard();
    QWidget* makeCulpritsCard();
    void choosePreset(int index);
    void editProcessor();
    void choose(const std::function<void(ProcessorChoice&)>& edit);
    void refresh();
    void showProcessor(const Processor& processor);
    void showFindings(const ProcessorFindings& findings, bool hasNewRows);

    Document& m_document;
    QLabel* m_advice;
    QComboBox* m_presets;
    ElidedLabel* m_guesses;
    MissTableView* m_levels;
    ElidedLabel* m_culpritsTitle;
    PerGrouping<QToolButton*> m_groupings{};
    QLabel* m_noCulprits;
    MissTableView* m_culprits;
    SourceCard* m_source;
    std::optional<ProcessorFindings> m_shown;
    std::vector<CulpritRow> m_rows;
};

} // namespace cachescope
