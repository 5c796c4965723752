#pragma once

#include "engine/features/programs/processor/culprit.h"
#include "engine/features/programs/processor/first_level_feed.h"

#include <map>

namespace cachescope {

struct MissProfile;
struct ReferenceRange;

/// Reuse distances, in lines, among all that the first data level is fed with.
struct LineReuses
{
    /// As OctaveCounts, up to the last that is not 0.
    std::vector<std::uint64_t> byOctave;
    std::uint64_t firstUses = 0;

    std::uint64_t references() const;
    LineReuses& operator+=(const LineReuses& other);
};

struct ReuseProfile
{
    Bytes line;
    LineReuses all;
    std::map<Culprit, LineReuses> byCulprit;
};

/// With `onlyRowsOf`, `byCulprit` has only the culprits that have a row there.
ReuseProfile reuseProfileOf(const ReferenceRange& range, const FirstLevelFeed& feed, const std::stop_token& stop = {},
                            const MissProfile* onlyRowsOf = nullptr);

} // namespace cachescope
