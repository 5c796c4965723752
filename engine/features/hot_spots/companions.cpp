#include "engine/features/hot_spots/companions.h"

#include <bit>

namespace cachescope {
namespace {

constexpr std::uint64_t shortestWindow = 16;
constexpr std::uint64_t mostWindows = 1U << 19U;

std::uint64_t sharedBits(const std::uint64_t* a, const std::uint64_t* b, std::size_t words)
{
    std::uint64_t count = 0;
    for (std::size_t word = 0; word < words; ++word)
        count += static_cast<std::uint64_t>(std::popcount(a[word] & b[word]));
    return count;
}

/// Cuts the counted accesses into windows, keeps one bit a window for each candidate, and counts pairs by AND.
Companions companionsOf(const Excerpt& excerpt, KeyId key, const std::vector<HotKey>& candidates,
                        const std::stop_token& stop)
{
    const AccessRange range = excerpt.counted();
    const std::uint64_t length = std::max(shortestWindow, std::bit_ceil(range.length() / mostWindows + 1));
    const auto shift = static_cast<unsigned>(std::countr_zero(length));
    const std::uint64_t windows = (range.length() + length - 1) / length;
    const std::size_t words = windows / 64 + 1;

    // Row 0 takes all other keys, which spares the loop a branch.
    constexpr std::uint16_t keyRow = 1;
    constexpr std::uint16_t firstCandidateRow = 2;
    Column<std::uint16_t> rowOf(excerpt.trace->keyCount());
    for (std::size_t i = 0; i < candidates.size(); ++i)
        rowOf[candidates[i].id] = static_cast<std::uint16_t>(firstCandidateRow + i);
    rowOf[key] = keyRow;
    Column<std::uint64_t> bits((firstCandidateRow + candidates.size()) * words);
    excerpt.trace->forEachPiece(range, stop, [&](AccessRange piece, std::span<const KeyId> ids) {
        for (std::uint64_t at = piece.begin; at < piece.end; ++at) {
            const std::uint64_t window = (at - range.begin) >> shift;
            bits[rowOf[ids[at - piece.begin]] * words + window / 64] |= std::uint64_t{1} << window % 64;
        }
    });

    Companions found{length, {}};
    const std::uint64_t* ofKey = &bits[keyRow * words];
    const auto withKey = static_cast<double>(sharedBits(ofKey, ofKey, words));
    for (std::size_t i = 0; i < candidates.size(); ++i) {
        const std::uint64_t* ofOther = &bits[(firstCandidateRow + i) * words];
        const std::uint64_t together = sharedBits(ofKey, ofOther, words);
        if (together < 2)
            continue;
        const double confidence = static_cast<double>(together) / withKey;
        const double otherShare =
            static_cast<double>(sharedBits(ofOther, ofOther, words)) / static_cast<double>(windows);
        found.ranked.push_back({candidates[i].name, together,
                                static_cast<double>(together) / static_cast<double>(windows), confidence,
                                confidence / otherShare});
    }
    std::stable_sort(found.ranked.begin(), found.ranked.end(), [](const Companion& a, const Companion& b) {
        return std::tie(a.lift, a.together) > std::tie(b.lift, b.together);
    });
    return found;
}

void askForCompanions(Asker& asker, const View& view, const ResolvedView& resolved)
{
    asker.want(hotSpotsFor(view, resolved));
    if (view.companionsOf)
        asker.want(CompanionsOf{view.selection, resolved.capacities[0], *view.companionsOf,
                                resolved.asSimulated(lruPolicy())});
}

} // namespace

const Topic companionsTopic{.steps = {{.ask = askForCompanions, .waitsForSlider = true}}};

Work<Companions> CompanionsOf::prepare(Asker& asker) const
{
    const auto spots = asker.need(HotSpotsOf{.scope = scope, .capacity = capacity, .policy = policy});
    if (!spots)
        return {};
    return overExcerpt(asker, scope, [spots, id = key](const Excerpt& excerpt, const std::stop_token& stop) {
        // A view can outlast the trace that its key was chosen in.
        return id < excerpt.trace->keyCount() ? companionsOf(excerpt, id, spots->keys, stop) : Companions();
    });
}

std::shared_ptr<const Companions> companionsIn(const Subject& subject)
{
    const View& view = subject.view();
    if (!view.companionsOf)
        return nullptr;
    return subject.results().answers.to(CompanionsOf{view.selection, subject.resolved().capacities[0],
                                                     *view.companionsOf, subject.resolved().asSimulated(lruPolicy())});
}

std::string companionsCsv(const Scene& scene)
{
    return csv::table({"key", "windows_together", "support", "confidence", "lift"}, [&](TableWriter& writer) {
        if (const auto found = companionsIn(scene.first())) {
            for (const Companion& other : found->ranked)
                writer.addRow({other.name, other.together, other.support, other.confidence, other.lift});
        }
    });
}

} // namespace cachescope
