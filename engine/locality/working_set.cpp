#include "engine/locality/working_set.h"

namespace cachescope {

WorkingSetTracker::WorkingSetTracker(Records window, Records every, std::uint64_t firstReported,
                                     const ObjectSizes* weights)
    : m_window(std::min<std::uint64_t>(window.count(), INT64_MAX))
    , m_every(std::min<std::uint64_t>(every.count(), INT64_MAX))
    , m_nextReport((firstReported + m_every - 1) / m_every * m_every)
    , m_weights(weights)
{
}

WorkingSetTracker::Reports WorkingSetTracker::add(const AccessBatch& batch)
{
    m_lastUse.growTo(batch.keyCount);
    makeRoom(batch.ids.size());
    return advance(batch, batch.records.empty() ? 0 : batch.records.back() - 1);
}

WorkingSetTracker::Reports WorkingSetTracker::closeThrough(std::uint64_t lastRecord)
{
    return advance({}, lastRecord);
}

WorkingSetTracker::Reports WorkingSetTracker::advance(const AccessBatch& batch, std::uint64_t closedRecord)
{
    if (m_weights)
        return advance(batch, closedRecord, [this](KeyId id) { return (*m_weights)[id]; });
    return advance(batch, closedRecord, [](KeyId) { return std::uint64_t{1}; });
}

template <typename Weigh>
WorkingSetTracker::Reports WorkingSetTracker::advance(const AccessBatch& batch, std::uint64_t closedRecord, Weigh weigh)
{
    const std::uint64_t firstRecord = m_nextReport;
    const std::size_t reportCount = closedRecord < firstRecord ? 0 : (closedRecord - firstRecord) / m_every + 1;
    m_reports.resize(std::max(m_reports.size(), reportCount));

    // Locals, since the compiler must assume that every store to the arrays could change a member.
    std::uint64_t* lastUse = m_lastUse.data();
    std::uint64_t* report = m_reports.data();
    Use* oldest = m_uses.data() + m_oldest;
    Use* end = m_uses.data() + m_end;
    std::uint64_t size = m_size;
    std::uint64_t next = m_nextReport;
    const auto reportBefore = [&, window = m_window, every = m_every](std::uint64_t record) {
        for (; next < record; next += every) {
            for (; oldest != end && oldest->record + window <= next; ++oldest) {
                __builtin_prefetch(lastUse + oldest[std::min<std::ptrdiff_t>(prefetchDistance, end - oldest - 1)].id);
                std::uint64_t& last = lastUse[oldest->id];
                const std::uint64_t leaves = 0 - static_cast<std::uint64_t>(last == oldest->record);
                size -= weigh(oldest->id) & leaves;
                last &= ~leaves;
            }
            *report++ = size;
        }
    };
    for (std::size_t i = 0; i < batch.ids.size(); ++i) {
        __builtin_prefetch(lastUse + batch.ids[std::min(i + prefetchDistance, batch.ids.size() - 1)]);
        const Use use{batch.records[i], batch.ids[i]};
        reportBefore(use.record);
        size += weigh(use.id) & (0 - static_cast<std::uint64_t>(lastUse[use.id] == 0));
        lastUse[use.id] = use.record;
        *end++ = use;
    }
    reportBefore(closedRecord + 1);

    m_oldest = static_cast<std::size_t>(oldest - m_uses.data());
    m_end = static_cast<std::size_t>(end - m_uses.data());
    m_size = size;
    m_nextReport = next;
    return {firstRecord, {m_reports.data(), reportCount}};
}

void WorkingSetTracker::makeRoom(std::size_t uses)
{
    if (m_end + uses <= m_uses.size())
        return;
    // A use is superseded once its key is used again. Such uses are dropped only when they far outnumber the keys,
    // since keeping them makes expiry regular: one use leaves for each that enters.
    const bool thin = m_end - m_oldest > 2 * m_lastUse.size() + AccessBatch::capacity;
    const auto stays = [&](const Use& use) { return !thin || m_lastUse[use.id] == use.record; };
    std::size_t kept = 0;
    for (std::size_t i = m_oldest; i < m_end; ++i) {
        m_uses[kept] = m_uses[i];
        kept += stays(m_uses[kept]) ? 1 : 0;
    }
    m_oldest = 0;
    m_end = kept;
    m_uses.growTo(kept + kept / 2 + 2 * uses);
}

} // namespace cachescope
