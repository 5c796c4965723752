#pragma once

#include "engine/features/programs/diagnoses.h"
#include "ui/common/widgets.h"

#include <QFormLayout>

namespace cachescope {

class ByteStripView;

/// One finding: what the line does, its cure, and the evidence.
class FindingCard : public QFrame
{
public:
    FindingCard();

    /// `notes` say what the trace could not tell.
    void display(const DiagnosisRow& row, bool isComparison, const std::vector<std::string>& notes);

private:
    void showLibraryLines(const CostlyLine& line);

    ElidedLabel* m_heading;
    QLabel* m_observation;
    ByteStripView* m_strip;
    QLabel* m_cure;
    QFormLayout* m_evidence;
    QPushButton* m_libraryButton;
    QLabel* m_libraryLines;
    QLabel* m_notes;
};

} // namespace cachescope
