#pragma once

#include "engine/features/programs/recording/definitions.h"
#include "engine/features/programs/recording/frame_storage.h"

#include <atomic>
#include <condition_variable>

namespace cachescope {

/// Every reference of a memory trace, unfiltered and with its exact address and size: an index of compressed frames.
/// One thread fills the log, and any number may read it meanwhile.
class ReferenceLog
{
public:
    /// By WireOp.
    using Counts = std::array<std::uint64_t, WireOpCount>;

    struct Entry
    {
        WireHeader header{};
        FrameStorage::Address address;
        std::size_t image = 0;
        /// The references in the frames before.
        Counts before{};
    };

    /// For the constructors of FrameStorage.
    ReferenceLog() = default;
    explicit ReferenceLog(Descriptor file)
        : m_storage(std::move(file))
    {
    }

    /// Until the log is finished, only the thread that fills it may use these.
    Definitions& definitions() { return m_definitions; }
    const Definitions& definitions() const { return m_definitions; }

    /// A frame of references, of changes to the variables, of threads' turns, or of definitions that definitions() has
    /// taken.
    void add(const PackedFrame& frame, FrameLocation inRecording = {});
    void finish();

    bool isFinished() const;
    /// The frames so far, and their references.
    std::size_t size() const;
    Counts counts() const;
    /// Waits for the frame a little while. Nothing if it has not come, or if the log ends before it.
    std::optional<Entry> waitFor(std::size_t index) const;
    bool endsBefore(std::size_t index) const;
    /// The first frame that ends after that many references of the kinds in `ops`, or else size().
    std::size_t indexAfter(std::uint64_t references, Ops ops) const;
    /// The result points into `buffer`.
    PackedFrame read(const Entry& entry, std::vector<char>& buffer) const;

    /// A frame with the right checksum may still hold nonsense, which only a replay finds. The log then ends before it.
    void cutAt(std::size_t index, std::string reason) const;
    /// Why the log was last cut, or nothing.
    std::string whyCut() const;
    std::size_t cuts() const { return m_cuts; }

private:
    std::size_t usableSize() const { return std::min(m_entries.size(), m_cutAt); }

    Definitions m_definitions;
    FrameStorage m_storage;

    mutable std::mutex m_mutex;
    mutable std::condition_variable m_grown;
    Column<Entry> m_entries;
    Counts m_counts{};
    bool m_isFinished = false;
    mutable std::size_t m_cutAt = SIZE_MAX;
    mutable std::string m_whyCut;
    mutable std::atomic<std::size_t> m_cuts = 0;
};

/// The sum of the counts whose kind overlaps `ops`.
std::uint64_t referencesOf(const ReferenceLog::Counts& counts, Ops ops);

} // namespace cachescope
