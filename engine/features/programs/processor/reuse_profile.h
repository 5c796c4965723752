#pragma once

#include "engine/features/programs/processor/culprit.h"
#include "engine/features/programs/processor/first_level_feed.h"

#include <map>

namespace cachescope {

struct MissProfile;
struct ReferenceRange;

/// A histogram of reuse distances. A distance counts the distinct lines that reach the first data level in between.
struct LineReuses
{
    /// Element k counts the distances from 2^(k-1) to 2^k - 1, and element 0 distance 0. Trailing zeros are left out.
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
