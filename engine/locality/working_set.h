#pragma once

#include "engine/reading/trace/access_batch.h"
#include "engine/reading/trace/object_sizes.h"

#include <vector>

namespace cachescope {

/// Tracks the number of distinct keys, or their bytes, among the last `window` records. Its memory is proportional to
/// the footprint, not to the window.
class WorkingSetTracker
{
public:
    /// Reports each record whose number is a multiple of `every`, from `firstReported` on.
    WorkingSetTracker(Records window, Records every, std::uint64_t firstReported, const ObjectSizes* weights = nullptr);

    struct Reports
    {
        std::uint64_t firstRecord = 0;
        std::span<const std::uint64_t> sizes;
    };

    /// A record is reported once a later one has begun. The result lasts until the next call.
    Reports add(const AccessBatch& batch);
    /// Declares every record up to `lastRecord` complete, and reports those that are left.
    Reports closeThrough(std::uint64_t lastRecord);

private:
    struct Use
    {
        std::uint64_t record;
        KeyId id;
    };

    template <typename Weigh>
    Reports advance(const AccessBatch& batch, std::uint64_t closedRecord, Weigh weigh);
    Reports advance(const AccessBatch& batch, std::uint64_t closedRecord);
    void makeRoom(std::size_t uses);

    std::uint64_t m_window;
    std::uint64_t m_every;
    std::uint64_t m_nextReport;
    const ObjectSizes* m_weights;
    /// The record of each key's last use; 0 once that has left the window.
    Column<std::uint64_t> m_lastUse;
    /// The uses in the window, oldest first, at the indices [m_oldest, m_end). A key leaves the working set when its
    /// latest use expires.
    Column<Use> m_uses;
    std::size_t m_oldest = 0;
    std::size_t m_end = 0;
    std::uint64_t m_size = 0;
    std::vector<std::uint64_t> m_reports;
};

} // namespace cachescope
