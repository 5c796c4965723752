#pragma once

#include "engine/features/programs/diagnosis/byte_strip.h"
#include "engine/features/programs/processor/latencies.h"
#include "engine/features/programs/processor/miss_counts.h"
#include "engine/features/programs/recording/reference_range.h"

#include <stop_token>

namespace cachescope {

/// Why a line loses time to memory. docs/diagnosis.md gives the evidence for each.
enum class CostCause : std::uint8_t {
    FalseSharing,
    Conflict,
    LoopOrder,
    UnusedBytes,
    Scattered,
    SeparateLoops,
    RepeatedSweep,
    FirstUse
};
inline constexpr std::string_view costCauseNames =
    "false-sharing conflict loop-order unused-bytes scattered separate-loops repeated-sweep first-use";

/// "unused bytes"
std::string titleOf(CostCause cause);

/// "95%". An estimate is not known well enough for ">99%".
std::string roundedPercent(double share);

/// A line of library code that misses for one of the program's own.
struct LibraryLine
{
    /// Empty for code that was inlined.
    std::string function;
    /// "stl_vector.h:1124"
    std::string location;
    std::uint64_t misses = 0;
};

/// What a line does, and what to do about it.
struct Prescription
{
    /// Whole sentences. The outlook says that the gain will be small, and is empty otherwise.
    std::string observation;
    std::string cure;
    std::string outlook = {};
    ByteStrip strip = {};
};

/// One of the program's own lines that loses time to memory for one cause.
struct CostlyLine
{
    CostCause cause = CostCause::FirstUse;
    /// Where there is no line, the file is the instruction. Both are empty if the trace names neither.
    std::string file;
    std::uint32_t line = 0;
    /// "mul.c:7", with as much of the path as tells the file from its namesakes.
    std::string location;
    std::string function;
    /// The variable that costs most here. The measures below are of the line's references to it.
    std::string variable;
    /// Of the estimated time lost to memory.
    double costShare = 0;
    /// The share of the bytes in the lines that it loaded which were touched before their eviction.
    std::optional<double> lineUse;
    /// The regular step between its addresses, in bytes.
    std::optional<std::int64_t> stride;
    /// The share of its misses that a plain prefetcher would fetch in time.
    std::optional<double> prefetched;
    /// At the first data level.
    MissCounts counts;
    /// The few with most misses, first.
    std::vector<LibraryLine> libraryLines;
    Prescription prescription;

    /// The evidence, the cost and the one cure, in a few sentences.
    std::string advice() const;
};

struct Diagnosis
{
    /// A line with less of the cost is left out.
    static constexpr double smallestCostShare = 0.1;

    /// The most costly first.
    std::vector<CostlyLine> lines;
    /// Empty unless there are no lines.
    std::string whyNoLines;
    /// What the trace could not tell.
    std::vector<std::string> notes;
    /// Estimates of the time lost to memory, and of the time that the instructions take without that.
    Nanoseconds cost{};
    Nanoseconds computing{};
};

/// Throws UsageError if the processor has no cache for data. The processor's rules are taken to be cachegrind's.
Diagnosis diagnose(const ReferenceRange& range, const Processor& processor, const std::stop_token& stop = {});

} // namespace cachescope
