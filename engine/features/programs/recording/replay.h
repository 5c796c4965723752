#pragma once

#include "engine/features/programs/recording/frame_decoder.h"
#include "engine/features/programs/recording/reference_log.h"

namespace cachescope {

/// A stretch of a log. Its positions count only references of the kinds in `ops`, from 0.
struct ReferenceRange
{
    std::shared_ptr<const ReferenceLog> log;
    Ops ops = Ops::All;
    std::uint64_t begin = 0;
    /// References before this position are the warm-up.
    std::uint64_t countFrom = 0;
    std::uint64_t end = UINT64_MAX;
};

/// One pass over a range, in order.
class Replay
{
public:
    using Visit = std::function<void(std::span<const Reference>, bool isCounted)>;

    Replay(ReferenceRange range, Detail detail, Thinning thinning);

    void run(const std::stop_token& stop, const Visit& visit);

    /// The origins met so far. More are added while the replay runs.
    const Origins& origins() const { return m_origins; }
    /// After run(): how many fetches after the warm-up were left out by thinning, indexed by origin.
    std::vector<std::uint64_t> takeThinnedFetches() { return m_counted.takeThinnedFetches(); }

private:
    void decodeAcrossBounds(const ReferenceLog::Entry& entry, std::uint64_t position, const Visit& visit);

    ReferenceRange m_range;
    Ops m_wanted;
    Origins m_origins;
    std::unique_ptr<VariableTracker> m_variables;
    FrameDecoder m_counted;
    FrameDecoder m_warmup;
    FrameDecoder m_unthinned;
};

} // namespace cachescope
