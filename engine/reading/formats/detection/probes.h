#pragma once

#include "engine/reading/formats/detection/evidence.h"

namespace cachescope {

// A probe gives nothing if the file cannot be in its format, and else a reading with the evidence for and against it.
// Each is defined in the file of its format or family, and listed in registry.cpp.
namespace probes {
std::optional<Reading> lackey(const Evidence& evidence);
std::optional<Reading> drmemtrace(const Evidence& evidence);
std::optional<Reading> perfMem(const Evidence& evidence);
std::optional<Reading> perfScript(const Evidence& evidence);
std::optional<Reading> blkparse(const Evidence& evidence);
std::optional<Reading> fio(const Evidence& evidence);
std::optional<Reading> webLog(const Evidence& evidence);
std::optional<Reading> w3c(const Evidence& evidence);
std::optional<Reading> squid(const Evidence& evidence);
std::optional<Reading> haproxy(const Evidence& evidence);
std::optional<Reading> elb(const Evidence& evidence);
std::optional<Reading> s3(const Evidence& evidence);

std::optional<Reading> din(const Evidence& evidence);
std::optional<Reading> extendedDin(const Evidence& evidence);
std::optional<Reading> pinatrace(const Evidence& evidence);
std::optional<Reading> loadStore(const Evidence& evidence);
std::optional<Reading> addressAndOp(const Evidence& evidence);
std::optional<Reading> gem5(const Evidence& evidence);
std::optional<Reading> ramulator(const Evidence& evidence);

std::optional<Reading> arc(const Evidence& evidence);
std::optional<Reading> spc(const Evidence& evidence);
std::optional<Reading> msr(const Evidence& evidence);
std::optional<Reading> alibaba(const Evidence& evidence);
std::optional<Reading> tencent(const Evidence& evidence);
std::optional<Reading> diskSim(const Evidence& evidence);
std::optional<Reading> k5Cloud(const Evidence& evidence);
std::optional<Reading> fiu(const Evidence& evidence);

std::optional<Reading> twitter(const Evidence& evidence);
std::optional<Reading> webCacheSim(const Evidence& evidence);
std::optional<Reading> ibm(const Evidence& evidence);
std::optional<Reading> rocksDb(const Evidence& evidence);
std::optional<Reading> tencentPhoto(const Evidence& evidence);

std::optional<Reading> vscsiCsv(const Evidence& evidence);
std::optional<Reading> meta(const Evidence& evidence);
std::optional<Reading> metaCdn(const Evidence& evidence);
std::optional<Reading> tectonic(const Evidence& evidence);
std::optional<Reading> jsonLines(const Evidence& evidence);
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
