#include "engine/reading/formats/detection/registry.h"

#include "engine/core/named_rows.h"
#include "engine/features/programs/recording/recording_format.h"
#include "engine/features/stores/reading/redis.h"
#include "engine/reading/formats/detection/probes.h"

#include <array>

namespace cachescope {
namespace {

constexpr bool text = false;
constexpr bool binary = true;

constexpr auto formats = std::to_array<Format>({
    {"recording", "CacheScope recording", binary, probes::recording},
    {"capture", "CacheScope capture of Redis", text, probes::capture, "Redis"},
    {"lcs", "libCacheSim lcs trace", binary, probes::lcs},
    {"vscsi", "vscsi block trace", binary, probes::vscsi},
    {"oracleGeneral", "libCacheSim oracleGeneral trace", binary, probes::oracleGeneral},
    {"champsim", "ChampSim instruction trace", binary, probes::champSim},
    {"champsim-cloudsuite", "ChampSim CloudSuite trace", binary, probes::champSimCloudSuite},
    {"u32le", "32-bit little-endian keys", binary, probes::u32le},
    {"u32be", "32-bit big-endian keys", binary, probes::u32be},
    {"u64le", "64-bit little-endian keys", binary, probes::u64le},
    {"u64be", "64-bit big-endian keys", binary, probes::u64be},
    {"lackey", "valgrind lackey trace", text, probes::lackey},
    {"drmemtrace", "DynamoRIO drmemtrace view", text, probes::drmemtrace},
    {"perf-mem", "perf mem samples", text, probes::perfMem},
    {"perf-script", "perf script samples", text, probes::perfScript},
    {"blkparse", "blkparse block trace", text, probes::blkparse},
    {"fio", "fio I/O log", text, probes::fio},
    {"weblog", "Web server log", text, probes::webLog},
    {"w3c", "W3C extended log (IIS, CloudFront)", text, probes::w3c},
    {"squid", "Squid access log", text, probes::squid},
    {"haproxy", "HAProxy HTTP log", text, probes::haproxy},
    {"elb", "AWS load balancer log", text, probes::elb},
    {"s3", "S3 server access log", text, probes::s3},
    {"redis", "Redis MONITOR log", text, probes::redis, "Redis"},
    {"pinatrace", "Pin pinatrace", text, probes::pinatrace},
    {"msr", "MSR block trace", text, probes::msr},
    {"spc", "SPC block trace", text, probes::spc},
    {"alibaba", "Alibaba block trace", text, probes::alibaba},
    {"tencent", "Tencent block trace", text, probes::tencent},
    {"disksim", "DiskSim block trace", text, probes::diskSim},
    {"k5cloud", "K5 cloud block trace", text, probes::k5Cloud},
    {"fiu", "FIU block trace", text, probes::fiu},
    {"rocksdb", "RocksDB block cache trace", text, probes::rocksDb},
    {"tencent-photo", "Tencent photo cache trace", text, probes::tencentPhoto},
    {"twitter", "Twitter cache trace", text, probes::twitter},
    {"ibm", "IBM object store trace", text, probes::ibm},
    {"vscsi-csv", "vscsi block trace as CSV", text, probes::vscsiCsv},
    {"meta", "Meta kvcache trace", text, probes::meta},
    {"meta-cdn", "Meta CDN trace", text, probes::metaCdn},
    {"tectonic", "Meta Tectonic block trace", text, probes::tectonic},
    {"load-store", "Load/store address trace", text, probes::loadStore},
    {"xdin", "Dinero extended din trace", text, probes::extendedDin},
    {"address-op", "Address trace with R/W", text, probes::addressAndOp},
    {"gem5", "gem5 packet trace", text, probes::gem5},
    {"ramulator", "Ramulator CPU trace", text, probes::ramulator},
    {"jsonl", "JSON lines", text, probes::jsonLines},
    {"table", "Table", text, probes::table},
    {"course", "Course format (capacity, count, keys)", text, probes::course},
    {"din", "Dinero din trace", text, probes::din},
    {"arc", "ARC block trace", text, probes::arc},
    {"webcachesim", "webcachesim trace", text, probes::webCacheSim},
    {"sequence", "Reference string", text, probes::sequence},
    {"keys", "Key list", text, probes::keyList},
});

} // namespace

std::span<const Format> allFormats()
{
    return formats;
}

const Format& formatNamed(std::string_view name)
{
    return rowNamed(formats, isSameName(name, "csv") ? "table" : name, "format");
}

} // namespace cachescope
