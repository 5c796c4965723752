#include "engine/features/programs/recording/reference_range.h"

#include "engine/core/hashing.h"

namespace cachescope {

std::uint64_t ReferenceRange::endSoFar() const
{
    return std::min(end, referencesOf(log->counts(), ops));
}

bool ReferenceRange::isLong() const
{
    constexpr std::size_t fewFrames = 64;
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
    // Each frame has the same chance, whatever its length. A chance by length would count a long frame's length twice.
    const std::size_t inner = last - first - 1;
    for (std::size_t stretch = 0; stretch < stretches; ++stretch) {
        // An even step could fall on the same phase of a loop each time.
        const std::size_t index = first + 1 + (stretch * inner + mixBits(stretch + 1) % inner) / stretches;
        const std::uint64_t position = referencesOf(log->waitFor(index).value_or(ReferenceLog::Entry()).before, ops);
        if (const std::size_t counted = log->indexAfter(position, ops); position > 0 && counted < last) {
            draft.sample[counted] = true;
            draft.sample.try_emplace(log->indexAfter(position - 1, ops), false);
        }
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
