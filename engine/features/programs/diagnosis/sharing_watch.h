#pragma once

#include "engine/features/programs/diagnosis/attribution.h"
#include "engine/features/programs/diagnosis/byte_masks.h"

namespace cachescope {

/// What one site has suffered from false sharing.
struct SharingEvidence
{
    /// The references that would have had to fetch their line from another core, had the threads run side by side.
    std::uint64_t contended = 0;
    /// Of the latest such line: its number, the bytes that this site's thread used, and those that the other used.
    std::uint64_t line = 0;
    ByteMask own = 0;
    ByteMask other = 0;
};

/// Finds false sharing: threads that use different bytes of one line, while at least one of them writes.
///
/// Valgrind runs the threads that can run in turns, so a line changes hands only once a turn, where real cores would
/// fight over it throughout. A line's references in one turn therefore count as contended up to the number that
/// another thread made in the turn before. Initialising a line or handing it over is no sharing, so a line must come
/// back to a thread that has had it, and a quarter of its references must be contended.
class SharingWatch
{
public:
    explicit SharingWatch(const ByteMasks& masks)
        : m_masks(masks)
    {
    }

    /// The references are attributed, and all of the current turn.
    void watch(std::span<const Reference> references, const ThreadTurns& turns);
    /// Only the sites that have contended references.
    std::map<SiteId, SharingEvidence> finish(const Attribution& attribution);

private:
    /// One thread's references to one line in one turn.
    struct Use
    {
        std::uint64_t line = 0;
        std::uint64_t references = 0;
        ByteMask touched = 0;
        ByteMask written = 0;
        /// The last that wrote, or else the last that read.
        AccessorId accessor = 0;
        ThreadId thread{};
        std::uint64_t turn = 0;
    };

    struct History
    {
        Use before;
        Use latest;
        /// A bit for each thread that has had the line, by its number modulo 64.
        std::uint64_t threads = 0;
        std::uint64_t references = 0;
        std::uint64_t contended = 0;
    };

    void endTurn();
    void remember(const Use& use);
    void judgeLatest(History& history);

    ByteMasks m_masks;
    std::uint64_t m_turn = 0;
    /// The current turn's uses, by line modulo the size, and the indexes of those that are filled.
    std::vector<Use> m_uses{4096};
    std::vector<std::size_t> m_filled;
    std::unordered_map<std::uint64_t, History> m_histories;
    std::map<AccessorId, SharingEvidence> m_evidence;
};

} // namespace cachescope
