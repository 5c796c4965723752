#pragma once

#include "engine/core/errors.h"
#include "engine/reading/records/reading.h"
#include "engine/reading/trace/command_builder.h"

namespace cachescope {

/// What a playback adds to the reading of a trace.
class ReadingRules
{
public:
    virtual ~ReadingRules() = default;

    /// Whether the records of a trace that was read plainly look as if they were meant for this playback.
    virtual bool isSuggestedBy(const TraceInfo& info) const = 0;
    /// What the plain reading of such a trace gets wrong. The caller appends the name of the setting to change.
    virtual std::string_view suggestion() const = 0;
    /// The settings in which these rules differ from `other`, which is of any kind.
    virtual std::vector<Setting> settingsDifferingFrom(const Playback& other) const = 0;

    /// Completes `info` before the first record is read. Throws UsageError if the trace cannot be played so.
    virtual void prepare(TraceInfo& info, const Reading& reading, std::string_view formatTitle) const = 0;
    /// Null unless the playback plays commands.
    virtual std::unique_ptr<CommandBuilder> makeCommandBuilder(const TraceInfo& info) const = 0;
    /// Throws UsageError for what only the whole trace shows, such as a clock that never ran.
    virtual void checkWhenRead(const TraceInfo& info) const = 0;
};

/// The playback that a plainly read trace seems to be meant for, if any.
std::optional<Playback> playbackSuggestedBy(const TraceInfo& info);

} // namespace cachescope
