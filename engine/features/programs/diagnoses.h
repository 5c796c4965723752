#pragma once

#include "engine/features/programs/processor_findings.h"

namespace cachescope {

/// A finding, as the Processor tab lists it. In a comparison it may be in either trace, or in both.
struct DiagnosisRow
{
    enum class Fate : std::uint8_t {
        /// Also for a trace that is shown alone.
        Remains,
        New,
        Gone,
        /// It has no row after the change, but other costs have grown enough to hide it.
        Unlisted,
    };

    /// From the later trace if that has it, which `subject` says.
    const CostlyLine* line = nullptr;
    std::size_t subject = 0;
    Fate fate = Fate::Remains;
    /// By subject: its estimated cost, as a share of all the time that the first subject loses to memory.
    std::array<std::optional<double>, 2> costShares = {};
};

/// The diagnoses of a scene's traces, side by side.
class Diagnoses
{
public:
    /// Nothing until every subject has its diagnosis.
    static std::optional<Diagnoses> of(const ProcessorFindings& findings);

    /// The last subject's findings, and then those that only the first has.
    const std::vector<DiagnosisRow>& rows() const { return m_rows; }
    const Diagnosis& latest() const { return *m_diagnoses.back(); }
    bool isComparison() const { return m_diagnoses.size() > 1; }

    /// How much memory costs, and where to start. In a comparison: how that has changed, and which findings are gone.
    std::string summary() const;

private:
    void pairWithEarlier();
    std::string change() const;

    std::vector<std::shared_ptr<const Diagnosis>> m_diagnoses;
    std::vector<DiagnosisRow> m_rows;
};

/// The source around a finding. A finding's line has the misses of the library code that it runs, too.
std::optional<SourceCounts> sourceOf(const DiagnosisRow& row, const ProcessorFindings& findings);

} // namespace cachescope
