#include "tests/support/format_fixtures.h"

#include "engine/features/programs/recording/recording_writer.h"

namespace cachescope::test {

std::string recordingOf(const std::vector<U64>& addresses)
{
    RecordingWriter writer;
    const RecordingWriter::RunNumber read = writer.addRun({{}});
    for (const U64 address : addresses)
        writer.execute(read, std::array{address});
    return writer.takeLastPart();
}

std::string lcsHeader(U64 version, U64 requests)
{
    constexpr U64 magic = 0x123456789abcdef0;
    return packed(magic, version, U64{1}, requests) + std::string(8192 - 40, '\0') + packed(magic);
}

namespace {

std::vector<Fixture> addressFixtures()
{
    return {
        {"lackey",
         "==7== Lackey\nI  0040a1be,4\n L 1ffe000a10,8\nSB 40a1b2\ndoneI  00400000,2\n M 30,1\n S "
         "ffffffffffffffc0,16\n==7== \n",
         "0x40a180 0x40a1c0 0x1ffe000a00 0x400000 0x0 0xffffffffffffffc0"},
        {"din", "2 400\n0 0x1000 first read\n1 80\n4 0\n2 400", "0x400 0x1000 0x80 0x400"},
        {"xdin", "i 3f 2\nR 100 41\nv 0 0\n", "0x0 0x40 0x100 0x140"},
        {"pinatrace", "0x7f10aa001230: R 0x7ffd00c0ffe8\n0x7f10aa001234: W 0x80\n#eof\n", "0x7ffd00c0ffc0 0x80"},
        {"pinatrace", "#\n# Memory Access Trace\n#\n0x4001: R     0x7c  8  0x1\n", "0x40 0x80"},
        {"load-store", "l 0x2000a0c0 300\ns 0xffffffff81000000 0\n", "0x2000a0c0 0xffffffff81000000"},
        {"address-op", "00001000 R\n0052c1e0 W\n", "0x1000 0x52c1c0"},
        {"address-op", "R 1000\nw 64\n#eof\n", "0x3c0 0x40"},
        {"drmemtrace",
         "Output format:\n<--record#-> <--instr#->: <---tid---> <record details>\n------\n 1 0: 77 <marker: timestamp "
         "13334804716609227>\n"
         " 2 1: 77 ifetch 6 byte(s) @ 0x000000000040003c 0f 84 jz $0x404bd9\n 3 1: 77 write 8 byte(s) @ "
         "0x0000000000007000 by PC 0x40003c\n"
         " 4 1: 77 dflush 64 byte(s) @ 0x9000 by PC 0x1\n",
         "0x400000 0x400040 0x7000"},
        {"perf-mem",
         "# PID, TID, IP, ADDR, LOCAL WEIGHT, DSRC, SYMBOL\n 8 8 0x00007f0000000010 0x0167f00000000c0 0 0x21 a.so:f\n8 "
         "8 0x7f00 0x7f00000000c8 0 0x24 a.so:g\n",
         "0x7f00000000c0 0x7f00000000c0"},
        {"perf-script", "  my app  82   408.531434: page-faults:u:  7f0000001000 x  7f0000009000 main\n",
         "0x7f0000001000"},
        {"perf-script",
         "   7.000001:       2003     7f0000001000           401000\n   7.000002:       2003           601040          "
         " 401004\n",
         "0x7f0000001000 0x601040"},
        {"perf-script",
         "   7.000001:           601000           401000\n   7.000002:           601040           401004\n",
         "0x601000 0x601040"},
        {"perf-script",
         " io: 12  7 3.000001: mem-loads:     7f0000001000           401000\n io: 12  7 3.000002: mem-loads:     "
         "7f0000002000           401000\n",
         "0x7f0000001000 0x7f0000002000"},
        {"perf-script", "     io: w  7 mem-loads:     7f0000001000           401000\n", "0x7f0000001000"},
        {"perf-script", "    7f0000001000           4011a0\n          601040           4011a4\n",
         "0x7f0000001000 0x601040"},
        {"perf-script", " 4100     7f0000001000\n 4101     7f0000002000\n", "0x7f0000001000 0x7f0000002000"},
        {"perf-script",
         "db 7 3.1: page-faults:     7f0000001000\n\t          4011a0 f (/db)\n\t          4012b0 main (/db)\n\ndb 7 "
         "3.2: page-faults:     7f0000002000\n\t          4011a0 f (/db)\n",
         "0x7f0000001000 0x7f0000002000"},
        {"perf-script",
         "a 7/7 3.1: mem-loads: 601000 401000\na 7/8 3.2: mem-loads: 601000 401000\nb 9/9 3.3: mem-loads: 601000 "
         "401000\nb 9/9 3.4: mem-loads: ffffffff81000000 401000\n",
         "0x601000 0x601000 process 9 @ 0x601000 0xffffffff81000000"},
        {"perf-script", "db 7 3.1: 9 cycles:     7f0000001000 memcpy+0x10 (/lib/libc.so)\n", "0x7f0000001000",
         Detected::AsAGuess},
        {"perf-mem",
         "# PID, TID, IP, ADDR, LOCAL WEIGHT, DSRC, SYMBOL\n8 8 0x40 0x80 0 0x22 a:f\n8 9 0x40 0x80 0 0x22 a:f\n5 5 "
         "0x40 0x80 0 0x22 a:f\n",
         "0x80 0x80 process 5 @ 0x80"},
        {"drmemtrace",
         "T9   0x000000000050003a  48 b8 11 22 33 44 mov $0x1\nT9      55 66 77 88\nT9     read 4 byte(s) @ 0x7000\n",
         "0x500000 0x500040 0x7000"},
        {"blkparse",
         "8,0 0 1 0.000000001 9 Q R 8 + 8 [a b]\na b (9, ...)\n Allocation wait: 0\nkworker/0:1 (4)\n Dispatch wait: "
         "0\n Completion wait: 0\n",
         "8,0 @ 4096"},
        {"recording", recordingOf({0x1000, 0x103c, 0x80}), "0x1000 0x1000 0x1040 0x80"},
        {"champsim",
         packed(U64{0x400}, U64{0}, U64{0x80}, U64{0}, U64{0x1000}, U64{0x2000}, U64{0}, U64{0}) + packed(U64{0x404})
             + std::string(56, '\0'),
         "0x1000 0x2000 0x80"},
        {"champsim-cloudsuite",
         packed(U64{0x400}, U64{0}, U64{0}, U64{0x80}) + std::string(24, '\0') + packed(U64{0x1000})
             + std::string(32, '\0'),
         "0x1000 0x80", Detected::Never},
    };
}

std::vector<Fixture> storageAndCacheFixtures()
{
    return {
        {"arc", "10 2 0 0\n11 1 0 1\n", "5120 5632 5632"},
        {"spc", "0,8,512,r,0.0\n1,8,0,W,0.25\n", "0 @ 4096 1 @ 4096"},
        {"msr", "128166400000000000,web,0,Read,3584,1024,9\n128166400000000001,src,0,Write,0,512,9\n",
         "web/0 @ 0 web/0 @ 4096 src/0 @ 0"},
        {"alibaba", "device_id,opcode,offset,length,timestamp\n12,W,8192,4097,1577900000000123\n",
         "12 @ 8192 12 @ 12288"},
        {"tencent", "1538400000,8,16,1,1500\n", "1500 @ 4096 1500 @ 8192"},
        {"blkparse",
         "8,16 2 1 0.004100200 900 Q WS 16 + 8 [db]\n8,16 2 2 0.004100300 900 D WS 16 + 8 [db]\n8,16 2 3 0.004100400 "
         "900 Q FWS [db]\n"
         "8,16 2 4 0.004100500 900 Q D 0 + 8 [db]\n8,0 2 5 0.004100600 900 Q RA 16 + 8 [db]\nCPU2 (8,16):\n Reads "
         "Queued: 1, 4KiB\n",
         "8,16 @ 8192 8,0 @ 8192"},
        {"blkparse", "8,0 0 1 0.000000001 9 D R 8 + 8 [a]\n8,0 0 2 0.000000002 0 C R 8 + 8 [0]\n", "8,0 @ 4096"},
        {"fio", "fio version 2 iolog\nf add\nf open\nf read 0 4097\nf trim 0 4096\nf wait 10 0\n", "f @ 0 f @ 4096"},
        {"fio",
         "fio version 3 iolog\n1 f add\n5 f write 8192 1\n6 f sync 8192 0\nfio version 3 iolog\n1 g read 8192 1\n",
         "f @ 8192 g @ 8192"},
        {"vscsi", packed(U32{1}, U32{1024}, U32{1}, U16{0x28}, U16{0x100}, U64{7}, U64{5}), "0 4096"},
        {"vscsi", packed(U16{0x8a}, U16{0x200}, U32{1}, U32{512}, U32{1}, U64{8}, U64{5}, U64{0}), "4096"},
        {"vscsi-csv", "version,time,op,size,lbn\n1,56,2a,1024,7\n1,57,28,512,8\n", "0 4096 4096"},
        {"twitter", "3,a:b,3,10,14,get,0\n3,c,d,3,0,14,set,60\n4,a:b,3,0,1,delete,0\n5,a:b,3,20,1,gets,0",
         "a:b=23 c,d=3 a:b=23"},
        {"meta",
         "op_time,key,key_size,op,op_count,size\n6,010,4,GET,2,10\n6,10,4,SET_LEASE,1,1\n6,10,4,DELETE,3,0\n7,x,1,GET,"
         "0,1\n",
         "010=14 010=14 10=5"},
        {"webcachesim", "1 907 5120\n1 8 3\n2 907 10\n", "907=5120 8=3 907=5120"},
        {"ibm",
         "5 REST.GET.OBJECT 00c1d2e3f4a5b697 5000000000 0 0\n6 REST.DELETE.OBJECT 00c1d2e3f4a5b697\n7 REST.PUT.OBJECT "
         "00000000000000aa 0\n",
         "00c1d2e3f4a5b697=5000000000 00000000000000aa=0"},
    };
}

std::vector<Fixture> logFixtures()
{
    return {
        {"weblog",
         "h - - [02/Mar/2020:09:30:00 +0100] \"GET /a?b=1 HTTP/1.1\" 200 512\nh - u [02/Mar/2020:09:30:01 +0100] "
         "\"POST /a HTTP/1.1\" 200 1\n"
         "h - - [02/Mar/2020:09:30:02 +0100] \"GET /a?b=1 HTTP/1.1\" 304 - \"-\" \"cut off\n",
         "/a?b=1=512 /a?b=1=512"},
        {"weblog",
         "a.org:443 10.0.0.1 - - [02/Mar/2020:09:30:00 +0100] \"GET /x HTTP/1.1\" 200 5\nb.org:443 10.0.0.1 - - "
         "[02/Mar/2020:09:30:00 +0100] \"GET /\"x HTTP/1.1\" 200 6\n",
         "a.org:443/x=5 b.org:443/\"x=6"},
        {"weblog", "10.0.0.1 a.org - [02/Mar/2020:09:30:00 +0100] \"GET /x HTTP/1.1\" 200 5\n", "a.org/x=5"},
        {"weblog", "10.0.0.1, 10.0.0.2 - - [02/Mar/2020:09:30:00 +0100] \"GET /x HTTP/1.1\" 200 5\n", "/x=5"},
        {"weblog",
         "Mar  2 09:30:00 web1.example.org nginx: pc.example.org - - [02/Mar/2020:09:30:00 +0100] \"GET /x\" 200 5\n",
         "/x=5"},
        {"weblog",
         "h - - [02/Mar/2020:09:30:00 +0100] \"GET /x HTTP/1.1\" 200 5 \"-\" a.org\nh - - [02/Mar/2020:09:30:00 +0100] "
         "\"GET /x HTTP/1.1\" 200 5 \"-\" b.org\n",
         "/x=5 /x=5", Detected::AsAGuess},
        {"w3c",
         "#Version: 1.0\n#Fields: date time cs-method cs-host cs-uri-stem cs-uri-query sc-bytes "
         "cs(User-Agent)\n2020-03-02 09:30:00 GET a.org /x - 5 \"A \"\"b\"\" c\"\n"
         "2020-03-02 09:30:00 PROPFIND a.org /x - 5 -\n#Fields: sc-bytes cs-uri-query cs-uri-stem cs(Host) "
         "cs-method\n6\tn=1\t/x\tb.org\tGET\n",
         "a.org/x=5 b.org/x?n=1=6"},
        {"w3c", "2020-03-02\t09:30:00\tAMS1\t5\t10.0.0.1\tGET\tcdn.org\t/x\t200\t-\tcurl\tn=1\t-\tHit\n",
         "cdn.org/x?n=1=5"},
        {"squid",
         "1583137800.1 9 10.0.0.1 TCP_HIT/200 5 GET http://a.org/x - HIER_NONE/- text/css\n1583137801 9 10.0.0.1 "
         "NONE_NONE/000 0 - error:closed - HIER_NONE/- -\n",
         "http://a.org/x=5"},
        {"haproxy",
         "Mar  2 09:30:00 lb haproxy[7]: Proxy web started.\n"
         "Mar  2 09:30:01 lb haproxy[7]: 10.0.0.1:5 [02/Mar/2020:09:30:00.143] web~ app/s1 0/0/7/1/8 200 +5 - - ---- "
         "2/1/0/0/0 0/0 {A (b; c)|a.org} {} \"GET /x HTTP/1.1\"\n"
         "10.0.0.1:5 [02/Mar/2020:09:30:00.200] web~ app/s1 0/0/7/1/8 200 5 - - ---- 2/1/0/0/0 0/0 {A|a.org} {} \"GET "
         "https://a.org/x HTTP/2.0\"\n"
         "10.0.0.1:5 [02/Mar/2020:09:30:00.300] web web/<NOSRV> -1/-1/-1/-1/0 400 0 - - CR-- 1/1/0/0/0 0/0 {|} "
         "\"<BADREQ>\"\n",
         "a.org/x=5 a.org/x=5"},
        {"haproxy",
         "10.0.0.1:5 [02/Mar/2020:09:30:00.1] web one/s 0/0/7/1/8 200 5 - - ---- 2/1/0/0/0 0/0 \"GET / HTTP/1.1\"\n"
         "10.0.0.1:5 [02/Mar/2020:09:30:00.2] web two/s 0/0/7/1/8 200 5 - - ---- 2/1/0/0/0 0/0 \"GET / HTTP/1.1\"\n",
         "/=5 /=5", Detected::AsAGuess},
        {"elb",
         "2020-03-02T08:30:00.1Z lb 10.0.0.1:5 10.0.0.2:80 0.1 0.1 0.1 200 200 0 5 \"GET http://a.org:80/x HTTP/1.1\" "
         "\"A b\" - -\n"
         "2020-03-02T08:30:00.2Z lb 10.0.0.1:5 10.0.0.2:80 0.1 0.1 0.1 - - 8 9 \"- - - \" \"-\" - -\n"
         "h2 2020-03-02T08:30:00.3Z app/lb/1 10.0.0.1:5 - -1 -1 -1 503 - 34 6 \"GET https://b.org:443/x HTTP/2.0\" "
         "\"A\"\n",
         "http://a.org:80/x=5 https://b.org:443/x=6"},
        {"s3",
         "0a one [02/Mar/2020:08:30:00 +0000] 10.0.0.1 - R1 REST.GET.OBJECT d/x \"GET /d/x?sig=\"1\" HTTP/1.1\" 206 - "
         "10 900 7 6 \"-\" \"A\" -\n"
         "0a one [02/Mar/2020:08:30:00 +0000] 10.0.0.1 - R2 REST.GET.VERSIONING - \"GET /?versioning HTTP/1.1\" 200 - "
         "113 - 7 - \"-\" \"A\" -\n"
         "0a one [02/Mar/2020:08:30:00 +0000] - AmazonS3 R3 S3.EXPIRE.OBJECT d/x \"-\" - - - 900 - - \"-\" \"-\" -\n"
         "0a two [02/Mar/2020:08:30:00 +0000] 10.0.0.1 - R4 REST.GET.OBJECT d/x \"GET /d/x HTTP/1.1\" 404 NoSuchKey "
         "243 - 7 - \"-\" \"A\" -\n",
         "one d/x=900 two d/x=0"},
        {"capture",
         blankCaptureHeader
             + std::string(
                 "1.5 wu-ah- 2 3 0 0 0 \"a b\" 1f 2 30\n1.6 -l-mt- 2 0 90 0 0 \"a b\"\n1.7 r---t- 2 3 0 0 0 \"a b\"\n"),
         "db2 a b=110"},
        {"redis",
         "OK\n1700000000.1 [0 [::1]:51] \"get\" \"a b\"\n+1700000000.2 [2 lua] \"MSET\" \"x\" \"1\" \"y\\\"\" "
         "\"2\"\n1700000000.3 [0 unix:s] \"DEL\" \"x\"\n"
         "1700000000.4 [0 unix:s] \"PING\"\n",
         "db0 a b db2 x db2 y\\\""},
    };
}

std::vector<Fixture> keyAndColumnFixtures()
{
    return {
        {"oracleGeneral", packed(U32{1}, U64{77}, U32{9}, I64{500}, U32{2}, U64{78}, U32{0}, I64{-1}), "77=9 78=0"},
        {"lcs", lcsHeader(1, 1) + packed(U32{1}, U64{77}, U32{9}, I64{-1}), "77=9"},
        {"lcs",
         lcsHeader(2, 2) + packed(U32{1}, U64{77}, U32{9}, U32{9}, I64{-1}, U32{1}, U64{78}, U32{4}, U32{3}, I64{-1}),
         "78=4"},
        {"lcs", lcsHeader(4, 1) + packed(U32{1}, U64{77}, I64{1} << 33U, U32{1}, U32{0}, I64{-1}, U32{0}),
         "77=8589934592"},
        {"u32le", packed(U32{1}, U32{0xfffe}), "1 65534", Detected::Never},
        {"u32be", packed(U32{0x01000000}), "1", Detected::Never},
        {"u64le", packed(UINT64_MAX), "18446744073709551615", Detected::Never},
        {"u64be", packed(U64{2} << 56U), "2", Detected::Never},
        {"keys", "0x1F\n31\n010\n*\n18446744073709551616\n018446744073709551616\nword\n0",
         "31 31 10 18446744073709551616 18446744073709551616 word 0"},
        {"keys", "address\n0x10\n0x20\n", "0x10 0x20"},
        {"keys", "1\n2\n3\n4\n", "1 2 3 4"},
        {"course", "4 5\n1 2 3 1 2 \n\n", "1 2 3 1 2"},
        {"course", "2 3 7 8 7", "7 8 7"},
        {"sequence", "7, 0, 1,2", "7 0 1 2"},
        {"sequence", "1 2 3 4 1\n2 5 1\n", "1 2 3 4 1 2 5 1"},
        {"sequence", "A B C A\n", "A B C A"},
        {"table", "id,URL,Bytes,method\n1,\"/a,\"\"b\",7,GET\n2,/c,1,PUT\n", "/a,\"b=7"},
        {"jsonl",
         R"({"ts":1.5,"request":{"method":"GET","host":"a.org","uri":"/\u0078","headers":{"Size":["9"]}},"size":5}
{"size":"6","request":{"uri":"/x","host":"b.org","method":"GET"},"upstream":{"host":"10.0.0.1","path":""},"ts":2}
{"ts":3,"request":{"method":"POST","host":"a.org","uri":"/x"},"size":null})",
         "a.org/x=5 b.org/x=6"},
        {"jsonl", R"({"timestamp": 0, "chat_id": 1, "hash_ids": [18446744073709551615, 2]}
{"timestamp": 4, "chat_id": 2, "hash_ids": []}
{"timestamp": 9, "chat_id": 2, "hash_ids": [2, -3]})",
         "18446744073709551615 2 2 -3"},
        {"table", "volume offset length\nv1 4095 2\nv2 0 1\n", "v1 @ 0 v1 @ 4096 v2 @ 0"},
        {"arc", "3 1 0 0\n4 1 0 0\n3 1 0 0\n", "1536 2048 1536"},
        {"din", "2 4001a0 4\ti1\n0 7fe000 8\td1\n", "0x400180 0x7fe000"},
        {"din", "0 00040 read (cold, first)\n2 10000 fetch (cold, second)\n", "0x40 0x10000"},
        {"din", "0 2000 4\n0 2004 4\n1 2040 4\n", "0x2000 0x2000 0x2040", Detected::AsAGuess},
        {"address-op", "0x9000 IFETCH 3\n0xa040 WRITE  19\n0x9008 READ   50\n", "0x9000 0xa040 0x9000"},
        {"address-op", "ST 0x7100\nLD 0x7140 // next line\n", "0x7100 0x7140"},
        {"address-op", "1 w 0x7100 # first\n0 r 0x7108\n3 r a040\n", "0x7100 0x7100 0xa040"},
        {"address-op", "R 0x70f8 16\nW 0x7100 64\n", "0x70c0 0x7100 0x7100"},
        {"address-op", "0:\twrite\t0x0\n1:\tread\t0x80\n", "0x0 0x80"},
        {"gem5", "7,r,8192,64,0,500\n7,u,8256,64,0,900\n", "0x2000 0x2040", Detected::AsAGuess},
        {"ramulator", "4 1048576\n0 1048640 2097152\n2 1048576\n", "0x100000 0x100040 0x200000 0x100000",
         Detected::AsAGuess},
        {"disksim", "0.5 1 88 16 1\n0.9 0 88 8 0\n", "1 @ 45056 1 @ 49152 0 @ 45056", Detected::AsAGuess},
        {"disksim", "5 0 88 8192 1\n9 0 96 4096 0\n", "0 @ 45056 0 @ 49152 0 @ 49152", Detected::AsAGuess},
        {"k5cloud", "3,0.1,W,4096,4096\n4,0.2,R,4096,512\n", "3 @ 4096 4 @ 4096", Detected::AsAGuess},
        {"fiu",
         "100 7 sh 8 8 W 6 0 0123456789abcdef0123456789abcdef\n200 9 cp 8 8 R 6 1 0123456789abcdef0123456789abcdef\n",
         "6/0 @ 4096 6/1 @ 4096"},
        {"rocksdb",
         "1700000000000001,5,9,700,0,cf,1,3,1,0,1,1,9,0,1,3,2,0,16,24,0\n1700000000000002,5,9,0,0,cf,1,3,1,0,2,1,9,1,1,"
         "3,2,0,16,24,0\n",
         "5=700 5=700"},
        {"tencent-photo",
         "20160201000000 0123456789012345678901234567890123456789 0 a 70 1 PC 0\n20160201000001 "
         "0123456789012345678901234567890123456789 5 a 30 0 PHONE 3\n",
         "0123456789012345678901234567890123456789/0/a=70 0123456789012345678901234567890123456789/5/a=30"},
        {"meta-cdn",
         "timestamp,cacheKey,OpType,objectSize,responseSize,rangeStart,vip_type\n1,07,1,900,10,0,1\n2,07,1,900,20,10,"
         "2\n",
         "07=900 07=900"},
        {"tectonic",
         "op_time,block_id,io_size,io_offset,op_name,op_count,host_name,rs_shard_id\n1,a,1,0,getChunkData.Temp,2,8,"
         "0\n2,a,1,0,putChunk.Temp,1,9,0\n3,a,1,0,getChunkData.Temp,1,9,4\n",
         "a/0 @ 0 a/0 @ 0 a/0 @ 0 a/4 @ 0"},
        {"sequence", "3, 1, 2, 3.\n", "3 1 2 3"},
        {"sequence", "1 2 3 4 2\n1 5 6 2 1\n2 3 7 6 3\n2 1 2 3 6.\n", "1 2 3 4 2 1 5 6 2 1 2 3 7 6 3 2 1 2 3 6"},
        {"sequence", "1 2 3 4\n1 2 5 1\n2 3 4 5\n", "1 2 3 4 1 2 5 1 2 3 4 5", Detected::AsAGuess},
    };
}

} // namespace

const std::vector<Fixture>& fixtures()
{
    static const std::vector<Fixture> all = [] {
        std::vector<Fixture> joined;
        for (const auto make : {addressFixtures, storageAndCacheFixtures, logFixtures, keyAndColumnFixtures}) {
            for (Fixture& fixture : make())
                joined.push_back(std::move(fixture));
        }
        return joined;
    }();
    return all;
}

} // namespace cachescope::test
