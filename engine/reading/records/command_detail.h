#pragma once

#include "engine/core/units.h"

#include <algorithm>
#include <cmath>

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
};

/// When a command takes effect. Servers spell these NX, XX, GT and LT.
enum class Condition : std::uint8_t { Always, IfAbsent, IfPresent, IfNoTtl, IfTtl, IfLater, IfSooner, IfTtlAndSooner };

inline constexpr std::uint16_t everyDatabase = UINT16_MAX;

/// What a record says beyond its key, size and time. Only a playback that plays commands asks for it.
struct CommandDetail
{
    enum class Size : std::uint8_t { Whole, Part, Unknown };

    Effect effect = Effect::None;
    Condition condition = Condition::Always;
    Ttl ttl = {};
    /// What the record's size says of the object's.
    Size size = Size::Whole;
    std::uint16_t database = 0;
};

/// "30s", "5min", "1h"; or "never" or 0. Throws UsageError.
Duration parseTtl(std::string_view text);
/// Text that parseTtl() turns back into the same TTL.
std::string ttlText(Duration ttl);

} // namespace cachescope
