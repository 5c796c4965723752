#include "engine/features/programs/recording/reference_range.h"

#include "engine/core/hashing.h"

namespace cachescope {

std::uint64_t ReferenceRange::endSoFar() const
{
    return std::min(end, referencesOf(log->counts(), ops));
}

bool ReferenceRange::isLong() const
{
    constexpr std::size_t fewFrames = 32;
    return log->indexAfter(endSoFar(), ops) > log->indexAfter(begin, ops) + fewFrames;
}

ReferenceRange ReferenceRange::drafted(std::size_t stretches) const
{
    ReferenceRange draft = *this;
    draft.end = endSoFar();
    const std::size_t first = log->indexAfter(countFrom, ops);
    const std::size_t last = log->indexAfter(draft.end, ops);
    if (last < first + 2 * stretches) {
        // A long warm-up would take as long as the exact replay.
        if (const auto earlier = first > stretches ? log->waitFor(first - stretches) : std::nullopt)
            draft.begin = std::max(begin, referencesOf(earlier->before, ops));
        return draft;
    }
    const std::uint64_t spacing = (draft.end - countFrom) / stretches + 1;
    for (std::uint64_t stretch = 0; stretch < stretches; ++stretch) {
        // An even step could fall on the same phase of a loop each time.
        const std::uint64_t position = countFrom + stretch * spacing + mixBits(stretch + 1) % spacing;
        const std::size_t counted = std::clamp(log->indexAfter(position, ops), first + 1, last - 1);
        draft.sample[counted] = true;
        if (const auto entry = log->waitFor(counted))
            draft.sample.try_emplace(log->indexAfter(referencesOf(entry->before, ops) - 1, ops), false);
    }
    return draft;
}

double ReferenceRange::scale() const
{
    std::uint64_t sampled = 0;
    for (const auto& [index, isCounted] : sample) {
        if (const auto entry = isCounted ? log->waitFor(index) : std::nullopt)
            sampled += referencesOf(entry->header, ops);
    }
    return sampled == 0 ? 1 : static_cast<double>(end - countFrom) / static_cast<double>(sampled);
}

} // namespace cachescope
