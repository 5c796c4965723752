#include "engine/features/stores/reading/key_sizes.h"

#include "engine/core/humanize.h"
#include "engine/core/limits.h"

#include <fmt/format.h>

#include <map>

namespace cachescope {

KeySizes::KeySizes(const TraceInfo& info)
    : m_isOnServer(info.options.sizesAsServer || info.observedServer)
    , m_overhead(info.options.keyOverhead)
{
}

void KeySizes::take(const KeyCommand& command, const CommandDetail& op, std::uint64_t size, std::size_t keyCount)
{
    m_known.growTo(keyCount);
    const KeyId id = command.id;
    const std::optional<redis::KeyMemory> given = sizeGivenBy(command, op, size);
    if (m_isOnServer) {
        m_onServer.growTo(keyCount);
        OnServer& key = m_onServer[id];
        key.hasTtl = key.hasTtl || command.ttl;
        if (op.size == CommandDetail::Size::Measured && size > key.measured) {
            key.measured = size;
            key.estimateThen = largestOf(id);
        }
        if (given && given->all.count() >= largestOf(id)) {
            key.unreported = static_cast<std::uint32_t>(given->unreported.count());
            key.shape = op.shape;
        }
    }
    if (!given)
        return;
    const std::uint64_t bytes = std::min(given->all.count(), limits::objectSize);
    m_known[id].largestPlusOne = std::max(m_known[id].largestPlusOne, bytes + 1);
    // Sizes can only grow once they are published, and a measured size may be below the estimate.
    if (!m_isOnServer) {
        m_ids.push_back(id);
        m_sizes.push_back(bytes + m_overhead.count());
    }
}

std::optional<redis::KeyMemory> KeySizes::sizeGivenBy(const KeyCommand& command, const CommandDetail& op,
                                                      std::uint64_t size)
{
    using enum CommandDetail::Size;
    const Bytes key(op.keyBytes);
    if (const Collections::Collection* collection = m_collections.follow(command, op))
        return m_isOnServer ? redis::memoryOfCollection(key, collection->shape, collection->totals)
                            : redis::KeyMemory{Bytes(key.count() + collection->totals.bytes), {}};
    if (op.size == Source && m_known[command.id].largestPlusOne > 0)
        m_carried = std::max(m_carried.value_or(0), largestOf(command.id));
    if (op.size == Carried) {
        m_results += op.followsPrevious ? 0 : 1;
        const std::optional<std::uint64_t> carried = std::exchange(m_carried, {});
        return carried ? std::optional(redis::KeyMemory{Bytes(*carried), {}}) : std::nullopt;
    }
    if ((op.size != Whole && op.size != Part) || (!command.isRead() && !command.stores()))
        return std::nullopt;
    m_partialWrites += op.size == Part ? 1 : 0;
    return m_isOnServer ? redis::memoryOfText(key, Bytes(size - std::min(size, key.count())))
                        : redis::KeyMemory{Bytes(size), {}};
}

void KeySizes::publish(ObjectSizes& sizes)
{
    sizes.add(m_ids, m_sizes, m_known.size());
    m_ids.clear();
    m_sizes.clear();
}

void KeySizes::publishServerSizes(ObjectSizes& sizes, TraceInfo& info)
{
    const auto measuredOf = [](const OnServer& key) {
        return key.measured + std::max<std::uint64_t>(key.unreported, redis::memoryOfText({}, {}).unreported.count());
    };
    // By shape, the sums of the measured keys' sizes and of their estimates. They correct the other keys.
    std::map<CommandDetail::Shape, std::pair<double, double>> sums;
    for (const OnServer& key : m_onServer) {
        if (key.measured > 0 && key.estimateThen > 0) {
            sums[key.shape].first += static_cast<double>(measuredOf(key));
            sums[key.shape].second += static_cast<double>(key.estimateThen);
        }
    }
    std::uint64_t measured = 0;
    for (KeyId id = 0; id < m_onServer.size(); ++id) {
        const OnServer& key = m_onServer[id];
        if (key.measured == 0 && m_known[id].largestPlusOne == 0)
            continue;
        const auto [real, estimated] = sums[key.shape];
        auto bytes = static_cast<std::uint64_t>(
            std::min(static_cast<double>(largestOf(id)) * (estimated > 0 ? real / estimated : 1),
                     static_cast<double>(limits::objectSize)));
        if (key.measured > 0)
            bytes = std::max(measuredOf(key), largestOf(id) > key.estimateThen ? largestOf(id) : 0);
        measured += key.measured > 0 ? 1 : 0;
        m_known[id].largestPlusOne = bytes + 1;
        m_ids.push_back(id);
        m_sizes.push_back(bytes + (key.hasTtl ? redis::memoryOfTtl.count() : 0) + m_overhead.count());
    }
    if (measured == 0 && !m_ids.empty())
        info.notes.emplace_back(
            "the sizes are estimates for Redis 7 with jemalloc, from the lengths of what is written");
    else if (measured < m_ids.size())
        info.notes.push_back(
            fmt::format("the server measured {} of the sizes; the others are estimates from the lengths of what is "
                        "written, scaled to agree with those",
                        percent(static_cast<double>(measured) / static_cast<double>(m_ids.size()), 0)));
    publish(sizes);
}

void KeySizes::conclude(const std::function<bool(KeyId)>& needsSize, ObjectSizes& sizes, TraceInfo& info)
{
    if (m_isOnServer)
        publishServerSizes(sizes, info);
    const auto sized = static_cast<std::uint64_t>(
        std::count_if(m_known.begin(), m_known.end(), [](Known key) { return key.largestPlusOne > 0; }));
    if (sized == 0) {
        sizes = {};
        info.isSized = false;
        info.notes.emplace_back("no value is written, so the keys have no sizes");
        return;
    }
    const std::uint64_t mean = sizes.total().count() / sized;
    for (KeyId id = 0; id < m_known.size(); ++id) {
        if (m_known[id].largestPlusOne == 0 && needsSize(id))
            m_ids.push_back(id);
    }
    if (!m_ids.empty())
        info.notes.push_back(fmt::format("no record gives the size of {} of {}; as a guess, each has the mean, {}",
                                         groupedDigits(info.sampling().grow(m_ids.size())),
                                         counted(info.sampling().grow(sized + m_ids.size()), "key"),
                                         shortBytes(Bytes(mean))));
    m_sizes.assign(m_ids.size(), mean);
    publish(sizes);
    if (m_partialWrites > 0)
        info.notes.push_back(fmt::format("{} only a part of a value, as APPEND does; such a key has the size of its "
                                         "largest write, which may be too small",
                                         counted(m_partialWrites, "write gives", "writes give")));
    if (m_results > 0)
        info.notes.push_back(fmt::format("{} a result; as a guess, that is as large as its largest source",
                                         counted(m_results, "command stores", "commands store")));
    if (m_collections.hasOverflowed())
        info.warnings.emplace_back(
            "the memory limit left no room for all members of the collections, so some are too small");
}

} // namespace cachescope
