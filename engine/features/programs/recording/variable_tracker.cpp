#include "engine/features/programs/recording/variable_tracker.h"

namespace cachescope {
namespace {

/// The recorder's frames have room for less than half as many.
constexpr std::size_t mostChangesInFrame = 1U << 18U;
constexpr Bytes memoryForArray{80};

} // namespace

void VariableTracker::expect(const PackedFrame& frame, const Definitions::Image& image)
{
    advanceTo(UINT64_MAX);
    m_allowance.growFor(Bytes(frame.packed.size()));
    if (std::exchange(m_base, image.base) != image.base) {
        m_map.clear();
        m_arrays.clear();
    }
    m_changes.clear();
    m_made = 0;
    std::uint64_t run = 0;
    for (NumberReader reader(m_unpacker.unpack(frame)); reader.hasMore();) {
        if (m_changes.size() == mostChangesInFrame)
            refuseDamagedRecording();
        run += reader.atMost(UINT32_MAX);
        m_changes.push_back(
            {run, reader.atMost(), reader.atMost(), image.variables[reader.atMost(image.variables.size() - 1)]});
    }
}

std::uint64_t VariableTracker::advanceTo(std::uint64_t run)
{
    for (; m_made < m_changes.size(); ++m_made) {
        const Change& change = m_changes[m_made];
        if (change.run > run)
            return change.run;
        m_map.assign(change.start, change.size, change.variable);
        if (m_keepsArrays && change.size >= WireSmallestArray)
            noteArray(change);
        if (!m_allowance.covers(Bytes(m_map.memory().count() + m_arrays.size() * memoryForArray.count())))
            throw BrokenStream("the recording scatters its variables more widely than a program of its size can, and "
                               "only the part before that was read");
    }
    return UINT64_MAX;
}

void VariableTracker::noteArray(const Change& change)
{
    auto covered = m_arrays.lower_bound(change.start);
    while (covered != m_arrays.end() && covered->first - change.start < change.size)
        covered = m_arrays.erase(covered);
    if (change.variable != VariableId())
        m_arrays.emplace_hint(covered, change.start, change);
}

std::optional<Bytes> VariableTracker::offsetInArray(std::uint64_t address, VariableId variable) const
{
    const auto after = m_arrays.upper_bound(address - m_base);
    if (after == m_arrays.begin())
        return std::nullopt;
    const Change& array = std::prev(after)->second;
    const std::uint64_t offset = address - m_base - array.start;
    return offset < array.size && array.variable == variable ? std::optional(Bytes(offset)) : std::nullopt;
}

} // namespace cachescope
