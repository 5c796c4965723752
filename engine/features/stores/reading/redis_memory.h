// Estimates of the memory that Redis 7 takes for a key, with jemalloc and the usual limits for its compact encodings.

#pragma once

#include "engine/reading/records/command_detail.h"

namespace cachescope::redis {

/// The sums over a collection's members from which its memory follows.
struct MemberTotals
{
    std::uint64_t count = 0;
    /// Their names and values alone, and with what each takes in a table of its own.
    std::uint64_t bytes = 0;
    std::uint64_t bytesInTable = 0;
    /// Those too long for the compact encoding.
    std::uint64_t longMembers = 0;

    void add(const CollectionMember& member, CommandDetail::Shape shape);
    void remove(const CollectionMember& member, CommandDetail::Shape shape);
};

struct KeyMemory
{
    Bytes all;
    /// The part that the server's MEMORY USAGE leaves out.
    Bytes unreported;
};

/// What the allocator hands out for a request of this size.
Bytes sizeClassOf(Bytes request);
KeyMemory memoryOfText(Bytes key, Bytes value);
KeyMemory memoryOfCollection(Bytes key, CommandDetail::Shape shape, const MemberTotals& members);
/// What a TTL adds. MEMORY USAGE leaves all of it out.
inline constexpr Bytes memoryOfTtl{44};

} // namespace cachescope::redis
