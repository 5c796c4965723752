#pragma once

#include "engine/features/programs/recording/frame_decoder.h"
#include "engine/features/programs/recording/reference_range.h"

#include <functional>
#include <stop_token>

namespace cachescope {

/// One pass over a range, in order. If the log is still being filled, the replay follows it to its end.
class Replay
{
public:
    struct Batch
    {
        std::span<const Reference> references = {};
        bool isCounted = false;
        /// Of the first reference. It is right only if the replay thins out nothing, and adds nothing unnumbered.
        std::uint64_t position = 0;
    };
    using Visit = std::function<void(std::span<const Reference>, bool isCounted)>;

    Replay(ReferenceRange range, Detail detail, Thinning thinning);

    /// The next references, which last until the next call, or nothing at the end. The batch may be empty, as it is
    /// while the log has nothing new. A damaged frame cuts the log short, and throws BrokenStream.
    std::optional<Batch> next();
    /// Visits every batch, and reports the progress as `activity`. `pause` is called between frames.
    void run(std::string_view activity, const std::stop_token& stop, const Visit& visit,
             const std::function<void()>& pause = {});

    /// The origins met so far. More are added while the replay runs.
    const Origins& origins() const { return m_origins; }
    const Definitions& definitions() const { return m_own ? *m_own : m_range.log->definitions(); }
    /// The turns need Detail::Calls, and the variables Detail::Instructions. All of the latest batch is of the current
    /// turn, and the variables are as they were at its end.
    const ThreadTurns& turns() const { return *m_turns; }
    const VariableTracker& variables() const { return *m_variables; }
    /// How many of the range's positions after the warm-up have been reached.
    std::uint64_t countedSoFar() const { return m_position - std::min(m_position, m_range.countFrom); }
    /// Call it before reading the origins' functions.
    void findFunctions() { m_origins.findFunctions(); }
    /// Between frames: how many counted fetches thinning has left out since the last call, indexed by origin.
    std::vector<std::uint64_t> takeThinnedFetches() { return m_counted.takeThinnedFetches(); }

private:
    /// Applies what the frame that has ended, or is passed over, has left of its changes and turns.
    void finishFrame();
    Batch numbered(Batch batch);
    bool enterNextFrame();
    FrameDecoder* decoderFor(const ReferenceLog::Entry& entry);
    Batch decodeMore();
    Batch cutAtBounds(std::span<Reference> references);

    ReferenceRange m_range;
    Ops m_wanted;
    /// The definitions of a growing log keep changing, so its replay reads them for itself.
    std::optional<Definitions> m_own;
    Origins m_origins;
    std::unique_ptr<VariableTracker> m_variables;
    std::unique_ptr<ThreadTurns> m_turns;
    FrameDecoder m_counted;
    FrameDecoder m_warmup;
    /// For a frame in which the range begins, starts to count or ends.
    FrameDecoder m_unthinned;
    FrameUnpacker m_unpacker;
    std::vector<char> m_packed;

    std::size_t m_nextFrame = 0;
    /// The decoder of the open frame, or null between frames.
    FrameDecoder* m_decoder = nullptr;
    bool m_needsFilter = false;
    /// How far the frames that were entered reach, and the position of the open frame's next batch.
    std::uint64_t m_position = 0;
    std::uint64_t m_batchPosition = 0;
    /// What follows a batch that was cut at the end of the warm-up.
    std::span<const Reference> m_countedRest;
};

} // namespace cachescope
