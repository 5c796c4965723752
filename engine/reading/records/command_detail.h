#pragma once

#include "engine/core/units.h"

#include <algorithm>
#include <cmath>
#include <span>

namespace cachescope {

/// A time to live in 32 bits: whole milliseconds up to 24 days, then whole seconds up to 68 years.
class Ttl
{
public:
    /// No TTL.
    Ttl() = default;

    /// A length of 0 or less gives no TTL.
    explicit Ttl(std::chrono::duration<double> length)
    {
        const double milliseconds = std::max(1.0, std::round(length.count() * 1000));
        if (length.count() > 0)
            m_code = milliseconds < inSeconds
                         ? static_cast<std::uint32_t>(milliseconds)
                         : inSeconds | static_cast<std::uint32_t>(std::min(length.count(), inSeconds - 1.0));
    }

    explicit operator bool() const { return m_code != 0; }

    Duration length() const
    {
        return m_code < inSeconds ? Duration(std::chrono::milliseconds(m_code))
                                  : Duration(std::chrono::seconds(m_code - inSeconds));
    }

private:
    static constexpr std::uint32_t inSeconds = 1U << 31U;

    std::uint32_t m_code = 0;
};

/// What a record does to its key, after any read. A record with an effect or a TTL is called a command.
enum class Effect : std::uint8_t {
    None,
    Write,
    /// A write that keeps the key's deadline.
    Update,
    Delete,
    /// Expire moves the deadline of a key that is present, and Persist drops it.
    Expire,
    Persist,
    /// Deletes all keys of a database.
    Flush,
    /// Changes nothing. Under IfPresent or IfAbsent it reports that a server was found to have the key, or not to.
    Look,
};

/// When a command takes effect. Servers spell these NX, XX, GT and LT.
enum class Condition : std::uint8_t { Always, IfAbsent, IfPresent, IfNoTtl, IfTtl, IfLater, IfSooner, IfTtlAndSooner };

inline constexpr std::uint16_t everyDatabase = UINT16_MAX;

/// A field of a hash, or a member of another collection.
struct CollectionMember
{
    /// A hash of its name.
    std::uint64_t identity = 0;
    std::uint32_t nameBytes = 0;
    /// Only a field has a value.
    std::uint32_t valueBytes = 0;
};

/// What a record says beyond its key, size and time. Only a playback that plays commands asks for it.
struct CommandDetail
{
    enum class Size : std::uint8_t {
        Whole,
        Part,
        Unknown,
        /// A collection gains `members`. If `count` is not 0, it then keeps that many at most.
        Adds,
        /// A collection loses `members`, and `count` more that are not named.
        Removes,
        /// The next record that is Carried is as large as the largest of the Source records before it.
        Source,
        Carried,
        /// The size is what a server has reported of its own memory.
        Measured,
    };
    enum class Shape : std::uint8_t { Text, Hash, Set, SortedSet, List };

    Effect effect = Effect::None;
    Condition condition = Condition::Always;
    Ttl ttl = {};
    /// What the record's size says of the object's.
    Size size = Size::Whole;
    std::uint16_t database = 0;
    /// For a read: it only asks about its key, and so never stores it.
    bool onlyAsks = false;
    /// For any other record: it takes effect only if the record before did, and a write takes that key's deadline.
    bool followsPrevious = false;
    Shape shape = Shape::Text;
    /// The length of the key's name, where a format tells it from the value's.
    std::uint32_t keyBytes = 0;
    std::uint32_t count = 0;
    std::span<const CollectionMember> members = {};
};

/// Gives a write the condition and effect that memcached's protocol has for a word such as "add" or "incr". Other words
/// change nothing.
void applyMemcachedRule(std::string_view word, CommandDetail& op);

/// "30s", "5min", "1h"; or "never" or 0. Throws UsageError.
Duration parseTtl(std::string_view text);
/// Text that parseTtl() turns back into the same TTL.
std::string ttlText(Duration ttl);

} // namespace cachescope
