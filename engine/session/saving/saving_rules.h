#pragma once

#include "engine/session/saving/trace_json.h"

namespace cachescope {

/// The JSON members that belong to a kind of playback. Loading throws the JSON library's exceptions, or InputError.
class SavingRules
{
public:
    virtual ~SavingRules() = default;

    /// The oldest version of the saved format whose readers would not mistake this playback's figures.
    virtual std::uint64_t formatVersion() const = 0;

    /// These four are called for every trace, however it is played, since "info --json" always prints their members.
    virtual void saveOptions(const ReadOptions& options, Json& json) const = 0;
    virtual void loadOptions(const Json& json, ReadOptions& options) const = 0;
    virtual void saveCounts(const TraceInfo& info, Json& json) const = 0;
    virtual void loadCounts(const Json& json, TraceInfo& info) const = 0;

    /// The settings that the figures were computed with, as members of the saved view.
    virtual void saveSettings(Json& view) const = 0;
    virtual Playback loadSettings(const Json& view) const = 0;
};

} // namespace cachescope
