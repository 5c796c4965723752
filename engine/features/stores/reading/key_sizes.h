#pragma once

#include "engine/features/stores/reading/collections.h"
#include "engine/reading/trace/object_sizes.h"
#include "engine/reading/trace/trace_info.h"

#include <functional>

namespace cachescope {

/// Learns each key's one size from a store's commands: the largest that it reaches. With the server's sizes that is an
/// estimate of its memory there, corrected by what a capture has measured.
class KeySizes
{
public:
    explicit KeySizes(const TraceInfo& info);

    /// `size` is the record's, and the key's id must be below `keyCount`.
    void take(const KeyCommand& command, const CommandDetail& op, std::uint64_t size, std::size_t keyCount);
    /// Hands over the sizes that are known so far.
    void publish(ObjectSizes& sizes);
    /// Hands over the rest. A key that `needsSize` and has none gets the mean.
    void conclude(const std::function<bool(KeyId)>& needsSize, ObjectSizes& sizes, TraceInfo& info);

private:
    struct Known
    {
        /// 0 if nothing is known, and otherwise one more than the largest size.
        std::uint64_t largestPlusOne;
    };

    struct OnServer
    {
        /// What MEMORY USAGE gave, and the estimate at that time.
        std::uint64_t measured;
        std::uint64_t estimateThen;
        std::uint32_t unreported;
        CommandDetail::Shape shape;
        bool hasTtl;
    };

    std::optional<redis::KeyMemory> sizeGivenBy(const KeyCommand& command, const CommandDetail& op, std::uint64_t size);
    std::uint64_t largestOf(KeyId id) const { return std::max<std::uint64_t>(m_known[id].largestPlusOne, 1) - 1; }
    void publishServerSizes(ObjectSizes& sizes, TraceInfo& info);

    bool m_isOnServer;
    Bytes m_overhead;
    Collections m_collections;
    Column<Known> m_known;
    /// Empty without the server's sizes.
    Column<OnServer> m_onServer;
    /// The largest of the sources that the next result is made from, if any has a size.
    std::optional<std::uint64_t> m_carried;
    std::vector<KeyId> m_ids;
    std::vector<std::uint64_t> m_sizes;
    std::uint64_t m_partialWrites = 0;
    std::uint64_t m_results = 0;
};

} // namespace cachescope
