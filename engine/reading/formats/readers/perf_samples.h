#pragma once

// What "perf mem report -D" and "perf script" share.

#include "engine/reading/records/record_batch.h"

namespace cachescope {

inline constexpr const char* perfSamplingNote =
    "perf records only samples of the accesses, so these figures describe the samples, not the program";

/// Adds one sample. Each process gets an address space of its own, except that `mainProcess` and the kernel's
/// addresses, which all processes share, use the unnamed one. An address of 0 means that the event has no data address,
/// and becomes a non-access.
inline void addPerfSample(Record sample, std::string_view process, std::string_view mainProcess, RecordBatch& batch)
{
    constexpr std::uint64_t kernelStart = 0xffff'0000'0000'0000;
    if (process != mainProcess && sample.key < kernelStart)
        sample.name = batch.nameSpace("process " + std::string(process));
    sample.ops = sample.key == 0 ? Ops::None : sample.ops;
    batch.add(sample);
}

} // namespace cachescope
