#include "tests/support/format_fixtures.h"
#include "tests/support/traces.h"

#include <fmt/format.h>

#include <map>

namespace cachescope::test {
namespace {

/// One event, from which each format takes what it has.
struct Event
{
    U64 number;
    U64 key;
    bool writes;
    /// 0 to 2.
    U64 volume;
    /// The position, from 1, of the key's next use, or -1.
    I64 next;

    U64 address() const { return 0x7ffd00a000 + key * 8 * 13; }
    U64 sector() const { return 8 * (key * 7919 + 3); }
    U64 sectors() const { return 8 << (key % 3); }
    U64 offset() const { return 512 * sector(); }
    U64 length() const { return 512 * sectors(); }
    U64 objectSize() const { return 200 + key * 7907 % 90'000; }
    U64 time() const { return number / 3; }
    char op() const { return writes ? 'W' : 'R'; }
    char smallOp() const { return writes ? 'w' : 'r'; }
};

enum class Counts : std::uint8_t { Lines, Blocks, BlocksByVolume, Sectors, Keys, KeysByVolume };

struct Writer
{
    std::string_view format;
    Counts counts;
    std::string header;
    std::string (*line)(const Event&);
};

#define LINE(...) [](const Event& e) { return fmt::format(__VA_ARGS__); }

const std::vector<Writer>& writers()
{
    using enum Counts;
    static const std::vector<Writer> all{
        {"recording", Lines, "", [](const Event&) { return std::string(); }},
        {"lackey", Lines, "", LINE(" {} {:08x},8\n", e.writes ? 'S' : 'L', e.address())},
        {"din", Lines, "", LINE("{} {:x}\n", e.number % 3, e.address())},
        {"xdin", Lines, "", LINE("{} {:x} 4\n", e.smallOp(), e.address())},
        {"pinatrace", Lines, "", LINE("0x401{:03x}: {} {:#x}\n", e.key % 99, e.op(), e.address())},
        {"load-store", Lines, "", LINE("{} {:#x} {}\n", e.writes ? 's' : 'l', e.address(), e.number * e.key % 7)},
        {"address-op", Lines, "", LINE("{} {} {:x}\n", e.volume, e.smallOp(), e.address())},
        {"gem5", Lines, "", LINE("{},{},64,256,{}\n", e.smallOp(), e.address() / 64 * 64, e.number * 500)},
        {"ramulator", Lines, "", LINE("{} {}\n", e.number * e.key % 41, e.address() / 64 * 64)},
        {"drmemtrace", Lines, "", LINE("{0} {0}: 7 read 8 byte(s) @ {1:#018x} by PC 0x40\n", e.number, e.address())},
        {"perf-mem", Lines, "# PID, TID, IP, ADDR, LOCAL WEIGHT, DSRC, SYMBOL\n",
         LINE("8 9 0x40 {:#x} 0 0x22 a:f\n", e.address())},
        {"perf-script", Lines, "",
         LINE("{:>16} 8 9.{:06}: mem-loads: {:16x} {:16x}\n", "db", e.number, e.address(), 0x401000)},
        {"champsim", Lines, "",
         [](const Event& e) {
             return packed(U64{0x400}, U64{0}, U64{0}, U64{0}, e.address()) + std::string(24, '\0');
         }},
        {"champsim-cloudsuite", Lines, "",
         [](const Event& e) {
             return packed(U64{0x400}) + std::string(48, '\0') + packed(e.address()) + std::string(32, '\0');
         }},
        {"arc", Sectors, "", LINE("{} {} 0 {}\n", e.sector(), e.sectors(), e.number)},
        {"spc", BlocksByVolume, "",
         LINE("{},{},{},{},{}.5\n", e.volume, e.sector(), e.length(), e.smallOp(), e.time())},
        {"msr", BlocksByVolume, "",
         LINE("{},web,{},Read,{},{},90\n", 128166400000000000 + e.number, e.volume, e.offset(), e.length())},
        {"alibaba", BlocksByVolume, "",
         LINE("{},{},{},{},{}\n", e.volume, e.op(), e.offset(), e.length(), 1577900000000000 + e.number)},
        {"tencent", BlocksByVolume, "",
         LINE("{},{},{},{:d},{}\n", 1538400000 + e.time(), e.sector(), e.sectors(), e.writes, 1000 + e.volume)},
        {"disksim", BlocksByVolume, "",
         LINE("{} {} {} {} {:d}\n", e.number * 1000, e.volume, e.sector(), e.sectors(), !e.writes)},
        {"k5cloud", BlocksByVolume, "", LINE("{},{}.5,{},{},{}\n", e.volume, e.time(), e.op(), e.offset(), e.length())},
        {"fiu", BlocksByVolume, "",
         LINE("{} 41 nfsd {} {} {} 6 {} {:032x}\n", e.number, e.sector(), e.sectors(), e.op(), e.volume, e.key)},
        {"blkparse", BlocksByVolume, "",
         LINE("8,{0} 0 {1} {1}.000000001 7 Q {2} {3} + {4} [db]\n", e.volume, e.number, e.op(), e.sector(),
              e.sectors())},
        {"fio", BlocksByVolume, "fio version 3 iolog\n",
         LINE("{} f{} read {} {}\n", e.number, e.volume, e.offset(), e.length())},
        {"tectonic", BlocksByVolume, "op_time,block_id,io_size,io_offset,op_name,op_count,host_name,rs_shard_id\n",
         LINE("{},ab,{},{},getChunkData.Temp,1,{},{}\n", e.time(), e.length(), e.offset(), e.number % 5, e.volume)},
        {"table", BlocksByVolume, "time,pid,file name,offset,size\n",
         LINE("{},{},/d/{},{},{}\n", e.time(), e.number % 5, e.volume, e.offset(), e.length())},
        {"vscsi", Blocks, "",
         [](const Event& e) {
             return packed(U32(e.number), U32(e.length()), U32{1}, U16{0x28}, U16{0x100}, e.sector(), e.number);
         }},
        {"vscsi-csv", Blocks, "version,time,op,size,lbn\n", LINE("1,{},28,{},{}\n", e.time(), e.length(), e.sector())},
        {"twitter", Keys, "", LINE("{},u:{},9,{},{},get,0\n", e.time(), e.key, e.objectSize(), e.volume)},
        {"meta", Keys, "key,op,size,op_count,usecase\n", LINE("{:x},GET,{},1,{}\n", e.key, e.objectSize(), e.volume)},
        {"meta-cdn", Keys, "timestamp,cacheKey,objectSize,responseSize,rangeStart\n",
         LINE("{},k{},{},9,{}\n", e.time(), e.key, e.objectSize(), e.volume)},
        {"webcachesim", Keys, "", LINE("{} {} {} {}\n", e.time(), e.key, e.objectSize(), e.key % 4)},
        {"ibm", Keys, "", LINE("{} REST.GET.OBJECT {:016x} {} 0 9\n", e.time(), e.key, e.objectSize())},
        {"rocksdb", Keys, "",
         LINE("{},{},9,{},0,cf,1,3,1,0,{},1,9,0,1,3,2,0,16,24,0\n", 1700000000000000 + e.number, e.key, e.objectSize(),
              e.number)},
        {"tencent-photo", KeysByVolume, "",
         LINE("20160201000000 {:040x} {} a {} 1 PC 0\n", e.key, e.volume, e.objectSize())},
        {"capture", KeysByVolume, blankCaptureHeader,
         LINE("{}.5 r---t- {} 5 0 0 0 \"u:{}\"\n", e.time(), e.volume, e.key)},
        {"redis", KeysByVolume, "OK\n", LINE("{}.5 [{} 10.0.0.1:9] \"GET\" \"u:{}\"\n", e.time(), e.volume, e.key)},
        {"weblog", Keys, "",
         LINE("10.0.0.{} - - [02/Mar/2020:09:30:00 +0100] \"GET /a?{} HTTP/1.1\" 200 {}\n", e.volume, e.key,
              e.objectSize())},
        {"w3c", KeysByVolume, "#Fields: date time cs-method cs-host cs-uri-stem cs-uri-query sc-bytes\n",
         LINE("2020-03-02 09:30:00 GET s{}.org /a n={} {}\n", e.volume, e.key, e.objectSize())},
        {"squid", KeysByVolume, "",
         LINE("{}.100 9 10.0.0.1 TCP_MISS/200 {} GET http://s{}.org/{} - HIER_NONE/- -\n", 1583137800 + e.time(),
              e.objectSize(), e.volume, e.key)},
        {"haproxy", KeysByVolume, "",
         LINE("10.0.0.1:5 [02/Mar/2020:09:30:00.1] w a/s 0/0/7/1/8 200 {} - - ---- 2/1/0/0/0 0/0 {{s{}.org}} \"GET /{} "
              "HTTP/1.1\"\n",
              e.objectSize(), e.volume, e.key)},
        {"elb", KeysByVolume, "",
         LINE("http 2020-03-02T08:30:00.1Z lb 10.0.0.1:5 - 0.1 0.1 0.1 200 200 0 {} \"GET http://s{}.org:80/{} "
              "HTTP/1.1\"\n",
              e.objectSize(), e.volume, e.key)},
        {"s3", KeysByVolume, "",
         LINE("0a b{0} [02/Mar/2020:08:30:00 +0000] 10.0.0.1 - R REST.GET.OBJECT k{1} \"GET /k{1} HTTP/1.1\" 200 - 9 "
              "{2} 7 6\n",
              e.volume, e.key, e.objectSize())},
        {"jsonl", KeysByVolume, "",
         LINE("{{\"time\":{},\"http\":{{\"host\":\"s{}.org\",\"path\":\"/{}\",\"bytes\":{}}}}}\n", e.time(), e.volume,
              e.key, e.objectSize())},
        {"oracleGeneral", Keys, "",
         [](const Event& e) { return packed(U32(e.time()), e.key, U32(e.objectSize()), e.next); }},
        {"lcs", Keys, lcsHeader(1, 0),
         [](const Event& e) { return packed(U32(e.time()), e.key, U32(e.objectSize()), e.next); }},
        {"u32le", Keys, "", [](const Event& e) { return packed(U32(e.key)); }},
        {"u32be", Keys, "", [](const Event& e) { return packed(__builtin_bswap32(U32(e.key))); }},
        {"u64le", Keys, "", [](const Event& e) { return packed(e.key); }},
        {"u64be", Keys, "", [](const Event& e) { return packed(__builtin_bswap64(e.key)); }},
        {"keys", Keys, "", LINE("{}\n", e.key)},
        {"sequence", Keys, "", LINE("{}{}", e.key, e.number % 20 == 19 ? "\n" : ", ")},
        {"course", Keys, "50 {}\n", LINE("{} ", e.key)},
    };
    return all;
}

/// The identities that an event touches.
std::vector<std::pair<U64, U64>> touched(const Event& event, Counts counts)
{
    using enum Counts;
    const U64 volume = counts == BlocksByVolume || counts == KeysByVolume ? event.volume : 0;
    if (counts == Lines || counts >= Keys)
        return {{volume, counts == Lines ? event.address() / 64 : event.key}};
    std::vector<std::pair<U64, U64>> blocks;
    for (U64 step = 0; step < event.sectors(); step += counts == Sectors ? 1 : 8)
        blocks.emplace_back(volume, event.sector() + step);
    return blocks;
}

} // namespace

LongFixture longFixture(std::string_view format, std::size_t records, unsigned seed)
{
    const auto writer =
        std::find_if(writers().begin(), writers().end(), [&](const Writer& one) { return one.format == format; });
    if (writer == writers().end())
        return {};
    std::mt19937_64 random(seed);
    std::vector<Event> events;
    std::map<U64, std::size_t> lastUses;
    for (U64 number = 0; number < records; ++number) {
        const U64 draw = random();
        const U64 key = draw % (1 + random() % 700);
        if (const auto [last, isNew] = lastUses.try_emplace(key, number); !isNew)
            events[std::exchange(last->second, number)].next = static_cast<I64>(number + 1);
        events.push_back({number, key, random() % 4 == 0, random() % 3, -1});
    }
    LongFixture fixture{format == "course" ? fmt::format(fmt::runtime(writer->header), records) : writer->header};
    std::set<std::pair<U64, U64>> distinct;
    std::vector<U64> addresses;
    for (const Event& event : events) {
        fixture.content += writer->line(event);
        addresses.push_back(event.address());
        for (const auto& identity : touched(event, writer->counts)) {
            distinct.insert(identity);
            ++fixture.accesses;
        }
    }
    if (format == "recording")
        fixture.content = recordingOf(addresses);
    fixture.distinct = distinct.size();
    return fixture;
}

} // namespace cachescope::test
