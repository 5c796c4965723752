#pragma once

#include "engine/core/errors.h"
#include "engine/reading/trace/access_batch.h"
#include "engine/reading/trace/key_table.h"
#include "engine/reading/trace/object_sizes.h"
#include "engine/reading/trace/streamed_accesses.h"
#include "engine/reading/trace/trace_info.h"

#include <functional>
#include <memory>
#include <mutex>

namespace cachescope {

class ReferenceLog;
class TraceReader;

/// Every access of a trace, for replay: stored, or else streamed from the trace's own file for each pass. It grows on
/// one thread and, once finished, is read by many.
class Trace
{
public:
    enum class Names : std::uint8_t { Keep, Drop };

    /// Reads all of a source.
    static std::shared_ptr<const Trace> load(TraceReader& reader, Names names = Names::Keep);

    /// A trace of blocks whose first pass has been noted in `accesses`.
    static std::shared_ptr<const Trace> streamed(std::unique_ptr<StreamedAccesses> accesses, TraceInfo info);

    void append(const AccessBatch& batch);
    void finish(TraceReader& reader);
    /// For a trace that was made up rather than read. Its keys have no names.
    void finish(TraceInfo info, ObjectSizes sizes);

    const TraceInfo& info() const { return m_info; }
    const KeyNames& names() const { return m_names; }
    const std::shared_ptr<const ObjectSizes>& sizes() const { return m_sizes; }
    /// A memory trace's exact references. Null unless the reader kept them.
    const std::shared_ptr<const ReferenceLog>& references() const { return m_references; }
    /// Empty unless the playback plays commands.
    const CommandLog& commandLog() const { return m_commandLog; }
    std::size_t keyCount() const { return m_keyCount; }
    bool isStreamed() const { return m_streamed != nullptr; }
    AccessRange all() const { return {0, m_streamed ? m_streamed->length() : m_ids.size()}; }

    /// The position of the first access that belongs to `record` or a later one.
    std::uint64_t positionOf(std::uint64_t record) const;

    /// Gives the accesses with their records and sizes. Those before `countFrom` are marked as warm-up.
    void replay(AccessRange range, std::uint64_t countFrom, const std::stop_token& stop,
                const std::function<void(const AccessBatch&)>& visit) const;
    /// Cuts a range into pieces of at most one batch, for work that needs only the ids.
    void forEachPiece(AccessRange range, const std::stop_token& stop,
                      const std::function<void(AccessRange, std::span<const KeyId>)>& visit) const;

    // The three columns below have an element for each access, and are built on first call. For a streamed trace, only
    // work that must jump about should ask for them. They throw ResourceError past limits::storedAccesses.

    const Column<KeyId>& ids(const std::stop_token& stop = {}) const;
    /// One more than the position of the key's previous or next use, or 0.
    const Column<std::uint32_t>& previousUses(const std::stop_token& stop) const;
    const Column<std::uint32_t>& nextUses(const std::stop_token& stop) const;

private:
    /// Record numbers and sizes of one appended batch: nothing if they are regular, else variable-length integers.
    struct Segment
    {
        AccessRange range;
        std::uint64_t recordBefore = 0;
        std::uint64_t lastRecord = 0;
        std::size_t packedAt = 0;
        bool hasPackedRecords = false;
        bool hasPackedSizes = false;
        std::optional<std::uint64_t> commonSize;
    };

    void unpack(const Segment& segment, std::vector<std::uint64_t>& records, std::vector<std::uint64_t>& sizes) const;

    /// Null if the accesses are stored.
    std::unique_ptr<const StreamedAccesses> m_streamed;
    Column<KeyId> m_ids{0, AccessPattern::Sequential};
    Column<std::uint8_t> m_packed{0, AccessPattern::Sequential};
    std::vector<std::uint8_t> m_packing;
    std::vector<Segment> m_segments;
    CommandLog m_commandLog;
    std::size_t m_keyCount = 0;

    TraceInfo m_info;
    KeyNames m_names;
    std::shared_ptr<const ObjectSizes> m_sizes;
    std::shared_ptr<const ReferenceLog> m_references;

    mutable std::mutex m_idsMutex;
    mutable Column<KeyId> m_idsOfStream{0, AccessPattern::Sequential};
    mutable std::mutex m_usesMutex;
    mutable Column<std::uint32_t> m_previousUses;
    mutable Column<std::uint32_t> m_nextUses;
};

} // namespace cachescope
