#include "engine/reading/trace/miniatures.h"

#include <numeric>

namespace cachescope {
namespace {

constexpr std::size_t stretchLength = Miniatures::budget / 16;
constexpr std::uint64_t fewestCachedKeys = 128;

/// Gives ids in order of first use.
class Renumbering
{
public:
    KeyId operator()(KeyId id)
    {
        std::size_t at = mixBits(id) % m_slots.size();
        while (m_slots[at] != 0 && originals[m_slots[at] - 1] != id)
            at = (at + 1) % m_slots.size();
        if (m_slots[at] == 0) {
            originals.push_back(id);
            m_slots[at] = static_cast<KeyId>(originals.size());
        }
        return m_slots[at] - 1;
    }

    std::vector<KeyId> originals;

private:
    /// Each slot holds a new id plus one, or 0 if it is free.
    std::array<KeyId, 2 * Miniatures::budget> m_slots{};
};

} // namespace

Miniatures Miniatures::of(const Excerpt& excerpt, const std::stop_token& stop)
{
    Miniatures made;
    const Trace& trace = *excerpt.trace;
    if (!trace.info().playbackKind().playsCommands) {
        trace.forEachPiece(excerpt.range, stop, [&](AccessRange, std::span<const KeyId> ids) {
            made.add({ids, {}, {}});
        });
        return made;
    }
    std::vector<std::uint16_t> databases;
    for (std::uint64_t at = excerpt.commands.begin; at < excerpt.commands.end; at += AccessBatch::capacity) {
        throwIfStopped(stop);
        const std::span commands(&trace.commandLog().commands()[at],
                                 std::min(AccessBatch::capacity, excerpt.commands.end - at));
        databases.clear();
        for (const KeyCommand& command : commands)
            databases.push_back(trace.commandLog().databaseOf(command.id));
        made.add({{}, {}, {}, 0, 0, {commands, {}, databases}});
    }
    return made;
}

void Miniatures::add(const AccessBatch& batch)
{
    const std::span<const KeyCommand> commands = batch.commands.inOrder;
    std::vector<std::uint32_t> places(commands.empty() ? batch.ids.size() : commands.size());
    std::iota(places.begin(), places.end(), 0);
    const auto keepOnly = [&places](const auto& belongs) {
        std::size_t kept = 0;
        for (const std::uint32_t place : places) {
            places[kept] = place;
            kept += belongs(place) ? 1 : 0;
        }
        places.resize(kept);
    };
    // The first keys of a trace tend to be its hottest, so key 0 must not be in every level.
    const auto hashOf = [](KeyId id) { return (id + std::uint64_t{1}) * goldenRatioBits; };
    std::uint64_t highest = UINT64_MAX;
    for (Level& level : m_levels) {
        addTo(level, batch, places);
        highest /= 4;
        if (commands.empty())
            keepOnly([&](std::uint32_t at) { return hashOf(batch.ids[at]) <= highest; });
        else
            keepOnly([&](std::uint32_t at) {
                return hashOf(commands[at].id) <= highest || commands[at].effect() == Effect::Flush;
            });
    }
}

void Miniatures::addTo(Level& level, const AccessBatch& batch, std::span<const std::uint32_t> places)
{
    while (!places.empty() && level.stride > 0) {
        const std::size_t count = std::min(places.size(), stretchLength - level.seen % stretchLength);
        const bool isKept = level.seen / stretchLength % level.stride == 0;
        Stretch& open = level.open;
        for (const std::uint32_t at : places.first(isKept ? count : 0)) {
            if (batch.commands.inOrder.empty()) {
                open.ids.push_back(batch.ids[at]);
                if (!batch.sizes.empty())
                    open.sizes.push_back(batch.sizes[at]);
            } else {
                open.ids.push_back(open.commands.emplace_back(batch.commands.inOrder[at]).id);
                open.databases.push_back(batch.commands.databases.empty() ? 0 : batch.commands.databases[at]);
            }
        }
        level.seen += count;
        places = places.subspan(count);
        if (open.ids.size() == stretchLength)
            close(level);
    }
}

void Miniatures::close(Level& level)
{
    level.closed.push_back(std::make_shared<const Stretch>(std::exchange(level.open, {})));
    if (level.closed.size() * stretchLength < budget)
        return;
    const bool hasCommands = !level.closed.front()->commands.empty();
    for (std::size_t kept = 1; 2 * kept < level.closed.size(); ++kept)
        level.closed[kept] = level.closed[2 * kept];
    level.closed.resize(hasCommands ? 0 : level.closed.size() / 2);
    level.stride *= hasCommands ? 0 : 2;
}

std::size_t Miniatures::levelFor(std::uint64_t keys) const
{
    std::size_t level = 0;
    for (; level + 1 < levels; ++level) {
        // Sampling further costs accuracy, and is for when a level is not whole.
        const bool canShrink = keys >> 2 * (level + 1) >= fewestCachedKeys && m_levels.at(level + 1).seen > 0;
        if (m_levels.at(level).stride == 1 || (m_levels.at(level).stride > 0 && !canShrink))
            break;
    }
    return level;
}

Excerpt Miniatures::excerpt(std::size_t level, const TraceInfo& info, const ObjectSizes* sizes) const
{
    const auto trace = std::make_shared<Trace>();
    const auto renumbering = std::make_unique<Renumbering>();
    std::vector<std::uint64_t> largest;
    const auto append = [&](Stretch stretch) {
        std::vector<KeyId> reads;
        for (std::size_t at = 0; at < stretch.ids.size(); ++at) {
            const KeyId id = (*renumbering)(stretch.ids[at]);
            if (id == largest.size())
                largest.push_back(sizes ? (*sizes)[stretch.ids[at]] : 0);
            if (!sizes && !stretch.sizes.empty())
                largest[id] = std::max(largest[id], stretch.sizes[at]);
            if (!stretch.commands.empty())
                stretch.commands[at].id = id;
            if (stretch.commands.empty() || stretch.commands[at].isRead())
                reads.push_back(id);
        }
        std::vector<std::uint64_t> records(reads.size());
        std::iota(records.begin(), records.end(), trace->all().end + 1);
        trace->append({reads, records, {}, 0, largest.size(), {stretch.commands, {}, stretch.databases}});
    };
    for (const auto& stretch : m_levels.at(level).closed)
        append(*stretch);
    append(m_levels.at(level).open);

    std::vector<KeyId> everyId(largest.size());
    std::iota(everyId.begin(), everyId.end(), 0);
    ObjectSizes ownSizes;
    ownSizes.addDense(everyId, largest, largest.size());
    TraceInfo own = info;
    own.options.sampleRate /= static_cast<double>(std::uint64_t{1} << 2 * level);
    trace->finish(std::move(own), std::move(ownSizes));
    return {trace, trace->all(), 0, trace->all().length(), trace->sizes(), {0, trace->commandLog().commands().size()}};
}

} // namespace cachescope
