#pragma once

#include <cstdint>
#include <string>
#include <vector>

namespace cachescope::test {

enum class Detected : std::uint8_t { Surely, AsAGuess, Never };

/// A few records with a format's oddities.
struct Fixture
{
    const char* format;
    std::string content;
    const char* accesses;
    Detected detection = Detected::Surely;
};

const std::vector<Fixture>& fixtures();

/// The first line of a capture that knows nothing of its server.
inline constexpr const char* blankCaptureHeader =
    R"(# CacheScope capture 1 {"server":{"version":"","maxmemory_policy":"","policy":"","maxmemory":0,"base_bytes":0,)"
    R"("capture_bytes":0,"used_bytes":0,"warmup_records":0,"hits":0,"misses":0,"refused_writes":0,)"
    R"("lacks_most_unwritten":false},"notes":[],"warnings":[]})"
    "\n";

/// A plausible workload written in a format, with counts that were worked out without reading it.
struct LongFixture
{
    std::string content;
    std::uint64_t accesses = 0;
    std::uint64_t distinct = 0;
};

/// Empty for a format that has none.
LongFixture longFixture(std::string_view format, std::size_t records = 3000, unsigned seed = 1);

/// Little-endian fields of the arguments' own widths.
template <typename... Fields>
std::string packed(Fields... fields)
{
    std::string bytes;
    (bytes.append(reinterpret_cast<const char*>(&fields), sizeof fields), ...);
    return bytes;
}

using U16 = std::uint16_t;
using U32 = std::uint32_t;
using U64 = std::uint64_t;
using I64 = std::int64_t;

std::string lcsHeader(U64 version, U64 requests);
/// Of reads of 8 bytes.
std::string recordingOf(const std::vector<U64>& addresses);

} // namespace cachescope::test
