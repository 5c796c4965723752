#pragma once

#include "ui/state/trace_slot.h"

namespace cachescope {

/// The open trace and the one that it is compared with.
class OpenTraces
{
public:
    /// `changed` is called from background threads.
    explicit OpenTraces(const std::function<void()>& changed);
    OpenTraces(const OpenTraces&) = delete;
    OpenTraces& operator=(const OpenTraces&) = delete;
    ~OpenTraces();

    TraceSlot first;
    TraceSlot second;

    /// How the first trace was opened. Null while none is shown.
    const OpenRequest* request() const;
    bool isComparing() const { return second.shown() || second.incoming(); }
    /// The name of a trace that has been opened but has nothing to show yet.
    std::optional<std::string> awaitedName() const;
    bool canReload() const;

    /// The paths of every trace that is shown or being opened. A trace that is no file has an empty one.
    std::vector<std::string> inputPaths() const;
    /// The paths of the two traces that are shown.
    std::vector<std::string> shownPaths() const;
    /// Of the traces that have a producer, the one that was opened last, or null.
    const TraceSource* newestProduced() const;
};

} // namespace cachescope
