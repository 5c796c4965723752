#include "ui/state/open_traces.h"

namespace cachescope {

OpenTraces::OpenTraces(const std::function<void()>& changed)
    : first(changed)
    , second(changed)
{
}

OpenTraces::~OpenTraces()
{
    // Both traces stop at once, rather than one after the other's threads have ended.
    first.clear();
    second.clear();
}

const OpenRequest* OpenTraces::request() const
{
    const auto& entry = first.shown();
    return entry ? &entry->request : nullptr;
}

std::vector<std::string> OpenTraces::inputPaths() const
{
    std::vector<std::string> paths;
    for (const auto* entry : {&first.shown(), &first.incoming(), &second.shown(), &second.incoming()}) {
        if (*entry)
            paths.push_back((*entry)->request.source.path);
    }
    return paths;
}

std::vector<std::string> OpenTraces::shownPaths() const
{
    const auto pathOf = [](const auto& entry) { return entry ? entry->request.source.path : ""; };
    return {pathOf(first.shown()), pathOf(second.shown())};
}

const TraceSource* OpenTraces::newestProduced() const
{
    for (const auto* entry : {&second.incoming(), &first.incoming(), &second.shown(), &first.shown()}) {
        if (*entry && (*entry)->request.source.producer)
            return &(*entry)->request.source;
    }
    return nullptr;
}

std::optional<std::string> OpenTraces::awaitedName() const
{
    const auto& entry = first.incoming() ? first.incoming() : second.incoming();
    return entry ? std::optional(entry->request.source.name) : std::nullopt;
}

bool OpenTraces::canReload() const
{
    // Reading a trace again would stop its producer.
    const auto canReopen = [](const TraceSource& source) {
        return source.canReopen && !(source.producer && source.producer->isRunning());
    };
    const auto& compared = second.shown();
    const TraceSource* produced = newestProduced();
    return request() && canReopen(request()->source) && (!compared || canReopen(compared->request.source))
           && (!produced || canReopen(*produced));
}

} // namespace cachescope
