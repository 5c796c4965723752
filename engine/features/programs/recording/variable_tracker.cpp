#include "engine/features/programs/recording/variable_tracker.h"

namespace cachescope {
namespace {

/// The recorder's frames have room for less than half as many.
constexpr std::size_t mostChangesInFrame = 1U << 18U;
constexpr Bytes memoryForBlock{80};

} // namespace

void VariableTracker::expect(const PackedFrame& frame, const Definitions::Image& image)
{
    advanceTo(UINT64_MAX);
    m_allowance.growFor(Bytes(frame.packed.size()));
    if (std::exchange(m_base, image.base) != image.base) {
        m_map.clear();
        m_blocks.clear();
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
        if (m_keepsBlocks && isWorthKeeping(change))
            noteBlock(change);
        if (!m_allowance.covers(Bytes(m_map.memory().count() + m_blocks.size() * memoryForBlock.count())))
            throw BrokenStream("the recording scatters its variables more widely than a program of its size can, and "
                               "only the part before that was read");
    }
    return UINT64_MAX;
}

bool VariableTracker::isWorthKeeping(const Change& change)
{
    constexpr std::uint8_t mostSmallBlocks = 16;
    if (change.size >= WireSmallestArray || change.variable == VariableId())
        return change.size >= WireSmallestArray;
    const auto variable = static_cast<std::size_t>(change.variable);
    m_smallBlocksKept.resize(std::max(m_smallBlocksKept.size(), variable + 1));
    const bool hasRoom = m_smallBlocksKept[variable] < mostSmallBlocks;
    if (hasRoom)
        ++m_smallBlocksKept[variable];
    return hasRoom;
}

void VariableTracker::noteBlock(const Change& change)
{
    auto covered = m_blocks.lower_bound(change.start);
    while (covered != m_blocks.end() && covered->first - change.start < change.size)
        covered = m_blocks.erase(covered);
    if (change.variable != VariableId())
        m_blocks.emplace_hint(covered, change.start, change);
}

std::optional<MemoryBlock> VariableTracker::blockAt(std::uint64_t address, VariableId variable) const
{
    const auto after = m_blocks.upper_bound(address - m_base);
    if (after == m_blocks.begin())
        return std::nullopt;
    const Change& block = std::prev(after)->second;
    if (address - m_base - block.start >= block.size || block.variable != variable)
        return std::nullopt;
    return MemoryBlock{m_base + block.start, Bytes(block.size)};
}

} // namespace cachescope
