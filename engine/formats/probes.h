#pragma once

#include "engine/formats/sample.h"

namespace cachescope {

/// What a format's probe decides from.
struct Evidence
{
    const Sample& sample;
    const ReadOptions& options;
    /// The user named this format: the probe gives its best reading, fit or not.
    bool forced = false;
    char separator = ' ';

    /// `reading`, if it is forced or reads most of the sample.
    std::optional<Reading> ifItReads(Reading reading) const
    {
        return forced || sample.score(reading).isMostlyGood() ? std::optional(std::move(reading)) : std::nullopt;
    }
};

/// Gives nothing if the file is not in its format.
using Probe = std::optional<Reading> (*)(const Evidence&);

// Each is defined in the file of its format or family, and listed in registry.cpp.
namespace probes {
std::optional<Reading> lackey(const Evidence& evidence);
std::optional<Reading> drmemtrace(const Evidence& evidence);
std::optional<Reading> perfMem(const Evidence& evidence);
std::optional<Reading> perfScript(const Evidence& evidence);
std::optional<Reading> blkparse(const Evidence& evidence);
std::optional<Reading> fio(const Evidence& evidence);
std::optional<Reading> webLog(const Evidence& evidence);
std::optional<Reading> redis(const Evidence& evidence);

std::optional<Reading> din(const Evidence& evidence);
std::optional<Reading> extendedDin(const Evidence& evidence);
std::optional<Reading> pinatrace(const Evidence& evidence);
std::optional<Reading> loadStore(const Evidence& evidence);
std::optional<Reading> addressAndOp(const Evidence& evidence);
std::optional<Reading> arc(const Evidence& evidence);
std::optional<Reading> spc(const Evidence& evidence);
std::optional<Reading> msr(const Evidence& evidence);
std::optional<Reading> alibaba(const Evidence& evidence);
std::optional<Reading> tencent(const Evidence& evidence);
std::optional<Reading> twitter(const Evidence& evidence);
std::optional<Reading> webCacheSim(const Evidence& evidence);
std::optional<Reading> ibm(const Evidence& evidence);

std::optional<Reading> vscsiCsv(const Evidence& evidence);
std::optional<Reading> meta(const Evidence& evidence);
std::optional<Reading> table(const Evidence& evidence);

std::optional<Reading> keyList(const Evidence& evidence);
std::optional<Reading> course(const Evidence& evidence);
std::optional<Reading> sequence(const Evidence& evidence);

std::optional<Reading> lcs(const Evidence& evidence);
std::optional<Reading> oracleGeneral(const Evidence& evidence);
std::optional<Reading> vscsi(const Evidence& evidence);
std::optional<Reading> champSim(const Evidence& evidence);
std::optional<Reading> champSimCloudSuite(const Evidence& evidence);
std::optional<Reading> u32le(const Evidence& evidence);
std::optional<Reading> u32be(const Evidence& evidence);
std::optional<Reading> u64le(const Evidence& evidence);
std::optional<Reading> u64be(const Evidence& evidence);
} // namespace probes

} // namespace cachescope
