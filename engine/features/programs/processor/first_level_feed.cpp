#include "engine/features/programs/processor/first_level_feed.h"

#include "engine/features/programs/recording/replay.h"
#include "engine/reading/trace/line_numbers.h"

namespace cachescope {

FirstLevelFeed FirstLevelFeed::of(const Processor& processor)
{
    const Level level = processor.firstDataLevel().value_or(Level::D1);
    const Bytes line = processor.levels[level].value_or(Geometry()).line;
    return {{processor.rules, line, line,
             processor.rules == Rules::Cachegrind ? std::min(line, processor.smallestLine()) : line},
            processor.firstFetchLevel() == level};
}

Thinning FirstLevelFeed::thinning() const
{
    return {.dropsAll = !takesFetches};
}

void FirstLevelFeed::run(Replay& replay, std::string_view activity, const std::stop_token& stop,
                         const std::function<void(const Batch&)>& visit) const
{
    LineNumbers numbers;
    const LineSpanner spanner(rules.dataLine, rules.longest);
    std::vector<LineTouch> touches(2 * FrameDecoder::largestBatch);
    replay.run(activity, stop, [&](std::span<const Reference> references, bool isCounted) {
        rules.apply(references, [&](std::span<const Reference> pieces) {
            LineTouch* end = touches.data();
            for (std::uint32_t index = 0; index < pieces.size(); ++index) {
                const std::uint64_t line = spanner.firstLine(pieces[index]);
                *end++ = {numbers.idOf(line), static_cast<std::uint32_t>(line), index};
                if (spanner.reachesNext(pieces[index])) [[unlikely]]
                    *end++ = {numbers.idOf(line + 1), static_cast<std::uint32_t>(line + 1), index};
            }
            visit({pieces, {touches.data(), end}, numbers.size(), isCounted});
        });
    });
}

} // namespace cachescope
