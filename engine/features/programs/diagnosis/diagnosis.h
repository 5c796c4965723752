#pragma once

#include "engine/features/programs/processor/processor.h"
#include "engine/features/programs/recording/reference_range.h"

#include <stop_token>

namespace cachescope {

/// Why a line loses time to memory. docs/definitions.md gives the evidence for each.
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

/// One of the program's own lines that loses time to memory for one cause.
struct CostlyLine
{
    CostCause cause = CostCause::FirstUse;
    /// Where there is no line, the file is the instruction. Both are empty if the trace names neither.
    std::string file;
    std::uint32_t line = 0;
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
    /// The evidence and the one cure, in a few sentences.
    std::string advice;
};

struct Diagnosis
{
    /// The most costly first.
    std::vector<CostlyLine> lines;
    /// Why there are no lines, if there are none, and what the trace could not tell.
    std::vector<std::string> notes;
};

/// Throws UsageError if the processor has no cache for data. The processor's rules are taken to be cachegrind's.
Diagnosis diagnose(const ReferenceRange& range, const Processor& processor, const std::stop_token& stop = {});

} // namespace cachescope
