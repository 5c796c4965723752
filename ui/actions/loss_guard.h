#pragma once

#include "ui/actions/exporter.h"

namespace cachescope {

/// Asks before a step would drop what exists nowhere else: a trace that only its producer holds, or an export that is
/// still waiting for its data.
class LossGuard : public QObject
{
public:
    /// Which of the open traces the step drops.
    enum class Dropping : std::uint8_t { BothTraces, ComparedTrace };

    /// The question belongs to `window`.
    LossGuard(const Document& document, Exporter& exporter, QWidget* window);

    bool wouldLoseAnything(Dropping dropping) const;
    /// Calls `proceed` at once if nothing would be lost. Otherwise asks, and calls it later or never. What `kept`
    /// produced is about to be read again, and so is no loss.
    void confirm(Dropping dropping, const std::function<void()>& proceed, const TraceProducer* kept = nullptr);

private:
    std::vector<TraceSource> unsavedTraces(Dropping dropping, const TraceProducer* kept) const;

    const Document& m_document;
    Exporter& m_exporter;
    QWidget* m_window;
};

} // namespace cachescope
