#pragma once

#include "engine/policies/policy.h"
#include "engine/reading/trace/trace_info.h"

namespace cachescope {

class Subject;

/// What a playback adds to what is shown and said of a trace.
class ReportingRules
{
public:
    virtual ~ReportingRules() = default;

    /// The playback without the settings that mean nothing for the trace.
    virtual Playback suitedTo(const TraceInfo& info) const = 0;
    /// The settings as parts of a caption.
    virtual std::vector<std::string> describe() const = 0;
    /// A noun phrase for what a saved analysis lacks if it was made with other settings.
    virtual std::string_view otherSettings() const = 0;
    /// The policies to show at first for a server's own log.
    virtual std::vector<Policy> serverPolicies() const = 0;
    /// The same for a capture: the server's policy first, and then those that it could be switched to.
    virtual std::vector<Policy> policiesBeside(const Policy& own) const = 0;
    /// A sentence on whether more memory would help the policy at capacity A. Empty until that is known.
    virtual std::string adviceFor(const Subject& subject, const Policy& policy, int decimals) const = 0;
};

} // namespace cachescope
