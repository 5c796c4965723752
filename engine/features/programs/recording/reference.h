#pragma once

#include "engine/reading/records/read_options.h"

namespace cachescope {

/// Numbers the distinct combinations of instruction, variable and kind that a replay meets.
using OriginId = std::uint32_t;

/// One memory fetch, read, write or modify of a program, with its exact address and size.
class Reference
{
public:
    static constexpr std::uint64_t largestSize = (1U << 29U) - 1;

    Reference() = default;
    Reference(std::uint64_t start, std::uint64_t size, Ops ops, OriginId from)
        : address(start)
        , origin(from)
        , m_sizeAndOps(static_cast<std::uint32_t>(size << 3U) | static_cast<std::uint32_t>(ops))
    {
    }

    std::uint32_t size() const { return m_sizeAndOps >> 3U; }
    Ops ops() const { return static_cast<Ops>(m_sizeAndOps & 7U); }
    bool isFetch() const { return overlap(ops(), Ops::Fetch); }
    bool writes() const { return overlap(ops(), Ops::Write); }

    std::uint64_t address = 0;
    OriginId origin = 0;

private:
    std::uint32_t m_sizeAndOps = 0;
};

/// RecordingStream hands a recording to its parser in unpacked form: this mark, and then References as they lie in
/// memory.
inline constexpr std::string_view unpackedRecordingMark{"\x89unpacked\0\0\0\0\0\0\0", sizeof(Reference)};

} // namespace cachescope
