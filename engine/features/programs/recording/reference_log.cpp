#include "engine/features/programs/recording/reference_log.h"

namespace cachescope {

void ReferenceLog::add(const PackedFrame& frame, FrameLocation inRecording)
{
    const FrameStorage::Address address = m_storage.add(frame, inRecording);
    const std::lock_guard lock(m_mutex);
    m_entries.append(std::array{Entry{frame.header, address, m_definitions.images().size() - 1, m_counts}});
    for (std::size_t op = 0; op < m_counts.size(); ++op)
        m_counts[op] += frame.header.counts[op];
    m_grown.notify_all();
}

void ReferenceLog::finish()
{
    const std::lock_guard lock(m_mutex);
    m_isFinished = true;
    m_grown.notify_all();
}

bool ReferenceLog::isFinished() const
{
    const std::lock_guard lock(m_mutex);
    return m_isFinished;
}

std::size_t ReferenceLog::size() const
{
    const std::lock_guard lock(m_mutex);
    return usableSize();
}

ReferenceLog::Counts ReferenceLog::counts() const
{
    const std::lock_guard lock(m_mutex);
    return m_cutAt < m_entries.size() ? m_entries[m_cutAt].before : m_counts;
}

std::optional<ReferenceLog::Entry> ReferenceLog::waitFor(std::size_t index) const
{
    std::unique_lock lock(m_mutex);
    m_grown.wait_for(lock, readPatience, [&] { return index < m_entries.size() || m_isFinished; });
    return index < usableSize() ? std::optional(m_entries[index]) : std::nullopt;
}

bool ReferenceLog::endsBefore(std::size_t index) const
{
    const std::lock_guard lock(m_mutex);
    return index >= m_cutAt || (m_isFinished && index >= m_entries.size());
}

std::size_t ReferenceLog::indexAfter(std::uint64_t references, Ops ops) const
{
    const std::lock_guard lock(m_mutex);
    const Entry* found =
        std::partition_point(m_entries.begin(), m_entries.begin() + usableSize(), [&](const Entry& entry) {
            return referencesOf(entry.before, ops) + referencesOf(entry.header, ops) <= references;
        });
    return static_cast<std::size_t>(found - m_entries.begin());
}

PackedFrame ReferenceLog::read(const Entry& entry, std::vector<char>& buffer) const
{
    return m_storage.read(entry.header, entry.address, buffer);
}

void ReferenceLog::cutAt(std::size_t index, std::string reason) const
{
    const std::lock_guard lock(m_mutex);
    if (index < m_cutAt) {
        m_cutAt = index;
        m_whyCut = std::move(reason);
        ++m_cuts;
    }
}

std::string ReferenceLog::whyCut() const
{
    const std::lock_guard lock(m_mutex);
    return m_whyCut;
}

std::uint64_t referencesOf(const ReferenceLog::Counts& counts, Ops ops)
{
    std::uint64_t sum = 0;
    for (std::size_t op = 0; op < counts.size(); ++op)
        sum += overlap(opsOfWire[op], ops) ? counts[op] : 0;
    return sum;
}

} // namespace cachescope
