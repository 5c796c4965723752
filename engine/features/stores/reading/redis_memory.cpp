#include "engine/features/stores/reading/redis_memory.h"

#include <bit>

namespace cachescope::redis {
namespace {

using Shape = CommandDetail::Shape;

constexpr std::uint64_t valueHeader = 16;
/// An entry of a hash table is 24 bytes, which the allocator rounds up and MEMORY USAGE does not.
constexpr std::uint64_t tableEntry = 32;
constexpr std::uint64_t roundingOfEntry = 8;
/// A table has between one and two pointers for each entry.
constexpr std::uint64_t meanBucket = 12;
constexpr std::uint64_t longestCompactMember = 64;
constexpr std::uint64_t mostCompactMembers = 128;

std::uint64_t allocated(std::uint64_t bytes)
{
    return sizeClassOf(Bytes(bytes)).count();
}

/// A string has a header that grows with its length, and a closing zero.
std::uint64_t ofString(std::uint64_t length)
{
    const std::uint64_t header = length < 32 ? 1 : (length < 256 ? 3 : (length < 65536 ? 5 : 9));
    return allocated(header + length + 1);
}

std::uint64_t inTable(const CollectionMember& member, Shape shape)
{
    constexpr std::uint64_t meanSkipListNode = 56;
    return tableEntry + ofString(member.nameBytes) + (shape == Shape::Hash ? ofString(member.valueBytes) : 0)
           + (shape == Shape::SortedSet ? meanSkipListNode : 0);
}

bool isLong(const CollectionMember& member)
{
    return std::max(member.nameBytes, member.valueBytes) > longestCompactMember;
}

KeyMemory withKey(Bytes key, std::uint64_t value, std::uint64_t entriesInValue = 0)
{
    return {Bytes(tableEntry + meanBucket + ofString(key.count()) + value),
            Bytes(meanBucket + roundingOfEntry * (1 + entriesInValue))};
}

} // namespace

void MemberTotals::add(const CollectionMember& member, Shape shape)
{
    ++count;
    bytes += std::uint64_t{member.nameBytes} + member.valueBytes;
    bytesInTable += inTable(member, shape);
    longMembers += isLong(member) ? 1 : 0;
}

void MemberTotals::remove(const CollectionMember& member, Shape shape)
{
    --count;
    bytes -= std::uint64_t{member.nameBytes} + member.valueBytes;
    bytesInTable -= inTable(member, shape);
    longMembers -= isLong(member) ? 1 : 0;
}

/// Past 128 bytes there are four classes for each doubling.
Bytes sizeClassOf(Bytes request)
{
    const std::uint64_t bytes = std::max<std::uint64_t>(request.count(), 1);
    const std::uint64_t step = bytes <= 8 ? 8 : std::max<std::uint64_t>(16, std::bit_floor(bytes - 1) / 4);
    return Bytes((bytes + step - 1) / step * step);
}

KeyMemory memoryOfText(Bytes key, Bytes value)
{
    constexpr std::uint64_t longestEmbedded = 44;
    const std::uint64_t length = value.count();
    return withKey(key,
                   length <= longestEmbedded ? allocated(valueHeader + 4 + length) : valueHeader + ofString(length));
}

KeyMemory memoryOfCollection(Bytes key, Shape shape, const MemberTotals& members)
{
    constexpr std::uint64_t tableHeader = 64;
    constexpr std::uint64_t listHeaders = 96;
    constexpr std::uint64_t skipListHeaders = 688;
    constexpr std::uint64_t packHeader = 7;
    // In a compact encoding, a member has two lengths, and a field's value or a member's score has more.
    const std::uint64_t packed = packHeader + members.bytes + members.count * (shape == Shape::SortedSet ? 8 : 4);
    if (shape == Shape::List)
        return withKey(key, valueHeader + listHeaders + allocated(packed));
    if (shape != Shape::Set && members.count <= mostCompactMembers && members.longMembers == 0)
        return withKey(key, valueHeader + allocated(packed));
    const std::uint64_t buckets = sizeof(std::uint64_t) * std::bit_ceil(std::max<std::uint64_t>(members.count, 4));
    return withKey(key,
                   valueHeader + tableHeader + buckets + members.bytesInTable
                       + (shape == Shape::SortedSet ? skipListHeaders : 0),
                   members.count);
}

} // namespace cachescope::redis
