#pragma once

#include "engine/session/session.h"

#include <QThreadPool>

namespace cachescope {

struct OpenRequest
{
    TraceSource source;
    ReadOptions options = {};
    /// For a compared trace: what it is read with when opened alone, since `options` also follow the first trace.
    std::optional<ReadOptions> optionsAlone = {};
    /// The title of a tab to show once the trace is read, or nothing.
    std::string_view tabOnceRead = {};
    /// Set for a trace that is read again, and for an example, which must not take the user to another tab.
    bool staysOnTab = false;
};

/// Holds one open trace. A newly opened one takes its place only when it has something to show, and gives the place
/// back if it fails later, so that bad input never costs the user what was open.
class TraceSlot
{
public:
    struct Entry
    {
        OpenRequest request;
        std::shared_ptr<Session> session;
        /// The last view that resultsFor() gave the session.
        std::optional<View> givenView = {};
    };

    struct Refusal
    {
        OpenRequest request;
        Failure failure;
    };

    /// `changed` is called from background threads.
    explicit TraceSlot(std::function<void()> changed)
        : m_changed(std::move(changed))
    {
    }
    TraceSlot(const TraceSlot&) = delete;
    TraceSlot& operator=(const TraceSlot&) = delete;
    ~TraceSlot() { clear(); }

    void open(const OpenRequest& request, const View& view);
    void stopLoading();
    void clear();

    const std::optional<Entry>& shown() const { return m_shown; }
    const std::optional<Entry>& incoming() const { return m_incoming; }

    /// Has the shown trace work on that view, and gives its latest results. Null if no trace is shown.
    std::shared_ptr<const Results> resultsFor(const View& view);
    /// The incoming trace's results, once it has something to show.
    std::shared_ptr<const Results> arrival() const;
    void acceptArrival();
    void dropIncoming() { retire(m_incoming); }
    /// Drops an incoming trace that failed or was stopped with nothing read.
    std::optional<Refusal> takeIncomingFailure();
    /// Goes back to the trace before if the shown one has failed, and forgets the one before once the shown one is
    /// read.
    std::optional<Refusal> takeShownFailure();

private:
    void retire(std::optional<Entry>& entry);

    std::function<void()> m_changed;
    std::optional<Entry> m_shown;
    std::optional<Entry> m_incoming;
    std::optional<Entry> m_previous;
    /// Ending a session waits for its threads and frees much memory, which must not stall the window.
    QThreadPool m_sessionCleanupPool;
};

} // namespace cachescope
