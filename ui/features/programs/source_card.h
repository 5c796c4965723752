#pragma once

#include "engine/features/programs/processor_findings.h"
#include "ui/common/widgets.h"

namespace cachescope {

class SourceModel;

/// A source file with its misses in the margin.
class SourceCard : public QFrame
{
    Q_OBJECT

public:
    SourceCard();

    /// `tracePaths` has each shown trace's path, which is empty for one that is no file.
    void display(const std::optional<SourceCounts>& counts, const ProcessorFindings& findings,
                 const std::vector<std::string>& tracePaths);
    void clear();

signals:
    void lineChosen(const cachescope::Culprit& line);

private:
    void showRemark(const QString& remark);
    void revealLine();

    ElidedLabel* m_title;
    QLabel* m_remark;
    QTableView* m_table;
    SourceModel* m_model;
    /// The profile and the file whose text the model has, or is waiting for.
    std::pair<std::weak_ptr<const MissProfile>, std::string> m_read;
    unsigned m_reads = 0;
};

} // namespace cachescope
