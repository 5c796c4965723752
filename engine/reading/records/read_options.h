#pragma once

#include "engine/reading/records/command_detail.h"
#include "engine/reading/records/playback.h"

#include <string>

namespace cachescope {

/// A set of operation kinds. A lackey "M" is both Read and Write.
enum class Ops : std::uint8_t { None = 0, Read = 1, Write = 2, ReadWrite = 3, Fetch = 4, All = 7 };

constexpr Ops operator|(Ops a, Ops b)
{
    return static_cast<Ops>(static_cast<unsigned>(a) | static_cast<unsigned>(b));
}

constexpr Ops operator&(Ops a, Ops b)
{
    return static_cast<Ops>(static_cast<unsigned>(a) & static_cast<unsigned>(b));
}

constexpr bool overlap(Ops a, Ops b)
{
    return (a & b) != Ops::None;
}

/// "read,write". Throws UsageError for other words.
Ops parseOps(std::string_view list);
std::string describe(Ops ops);

/// "comma", "semicolon", "tab", "bar", "space", or the character itself. Throws UsageError for others.
char parseSeparator(std::string_view name);
std::string separatorName(char separator);

/// The columns that the user has chosen. Each is a header name or a number from 1. Empty means "find it", and "none"
/// means "there is none".
struct ColumnChoices
{
    /// May list several columns, separated by commas.
    std::string key = {};
    std::string size = {};
    std::string time = {};
    std::string op = {};
    /// What keeps equal keys apart: a device, file, host or process. May list several columns too.
    std::string volume = {};
    std::string ttl = {};

    bool any() const { return *this != ColumnChoices{}; }
    bool operator==(const ColumnChoices&) const = default;
};

/// How a file becomes accesses. Whatever is left empty is detected.
struct ReadOptions
{
    /// The file to read, if the source is an archive.
    std::string member;
    std::string format;
    /// A space stands for any run of blanks.
    std::optional<char> separator;
    std::optional<bool> hasHeader;
    ColumnChoices columns;
    /// What one unit of the address column and of the size column stands for.
    std::optional<Bytes> addressUnit;
    std::optional<Bytes> sizeUnit;
    std::optional<Bytes> blockSize;
    bool wholeRequests = false;
    /// If empty: plain, unless the window finds that the records suggest another playback.
    std::optional<Playback> playback;
    /// Added to each key's size, by a playback that plays commands.
    Bytes keyOverhead;
    /// Whether such a playback gives each key the memory that the server and its allocator would take for it.
    bool sizesAsServer = false;
    Ops ops = Ops::All;
    /// Whether the instruction fetches that `ops` leaves out of the curves still reach a simulated hardware cache. If
    /// it is unset, the window opens a recording with this set, on its reads and writes.
    std::optional<bool> keepsFetchesForHardware;
    Records skip;
    std::optional<Records> limit;
    Records warmup;
    double sampleRate = 1;
    /// Turns every warning into an error.
    bool strict = false;

    bool operator==(const ReadOptions&) const = default;
};

/// For a trace that does not fit: 1% of the keys, or a tenth of those sampled so far.
inline void sampleMoreThinly(ReadOptions& options)
{
    options.sampleRate = options.sampleRate < 1 ? options.sampleRate / 10 : 0.01;
}

} // namespace cachescope
