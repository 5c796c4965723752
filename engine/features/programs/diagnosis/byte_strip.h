#pragma once

#include "engine/core/units.h"

#include <string>
#include <vector>

namespace cachescope {

/// What becomes of each byte of a structure, or of a cache line that threads share.
struct ByteStrip
{
    enum class Use : std::uint8_t { Unused, Padding, Used, OwnThread, OtherThread };
    static constexpr std::string_view useNames = "unused padding used own-thread other-thread";
    static constexpr std::size_t mostParts = 1024;

    /// Neighbouring bytes of one field and one use.
    struct Part
    {
        Bytes size;
        Use use = Use::Unused;
        /// Empty if it is not known.
        std::string field;

        bool operator==(const Part&) const = default;
    };

    /// "`Particle`", "one element of `cells`" or "one cache line of `counts`"
    std::string title;
    /// From offset 0 on, with no gaps. Empty if there is nothing to draw.
    std::vector<Part> parts;

    Bytes size() const;
    void addByte(Use use, const std::string& field);
    /// "`position`, `velocity`", for the fields that have a byte of this use. It names only the first few.
    std::string fieldsOf(Use use) const;
    /// "0 to 7, 16", likewise.
    std::string rangesOf(Use use) const;
    Bytes countOf(Use use) const;

    bool operator==(const ByteStrip&) const = default;
};

} // namespace cachescope
