#include "engine/formats/registry.h"
#include "engine/formats/timestamps.h"
#include "tests/support/traces.h"

using namespace cachescope;
using namespace cachescope::test;

namespace {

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

std::string lcsHeader(U64 version, U64 requests)
{
    constexpr U64 magic = 0x123456789abcdef0;
    return packed(magic, version, U64{1}, requests) + std::string(8192 - 40, '\0') + packed(magic);
}

struct Fixture
{
    const char* format;
    std::string content;
    const char* accesses;
    bool mustBeNamed = false;
};

const std::vector<Fixture>& fixtures()
{
    static const std::vector<Fixture> all{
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
        {"champsim",
         packed(U64{0x400}, U64{0}, U64{0x80}, U64{0}, U64{0x1000}, U64{0x2000}, U64{0}, U64{0}) + packed(U64{0x404})
             + std::string(56, '\0'),
         "0x1000 0x2000 0x80"},
        {"champsim-cloudsuite",
         packed(U64{0x400}, U64{0}, U64{0}, U64{0x80}) + std::string(24, '\0') + packed(U64{0x1000})
             + std::string(32, '\0'),
         "0x1000 0x80", true},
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
        {"weblog",
         "h - - [02/Mar/2020:09:30:00 +0100] \"GET /a?b=1 HTTP/1.1\" 200 512\nh - u [02/Mar/2020:09:30:01 +0100] "
         "\"POST /a HTTP/1.1\" 200 1\n"
         "h - - [02/Mar/2020:09:30:02 +0100] \"GET /a?b=1 HTTP/1.1\" 304 - \"-\" \"cut off\n",
         "/a?b=1=512 /a?b=1=512"},
        {"redis",
         "OK\n1700000000.1 [0 [::1]:51] \"get\" \"a b\"\n+1700000000.2 [2 lua] \"MSET\" \"x\" \"1\" \"y\\\"\" "
         "\"2\"\n1700000000.3 [0 unix:s] \"DEL\" \"x\"\n"
         "1700000000.4 [0 unix:s] \"PING\"\n",
         "db0 a b db2 x db2 y\\\""},
        {"oracleGeneral", packed(U32{1}, U64{77}, U32{9}, I64{500}, U32{2}, U64{78}, U32{0}, I64{-1}), "77=9 78=0"},
        {"lcs", lcsHeader(1, 1) + packed(U32{1}, U64{77}, U32{9}, I64{-1}), "77=9"},
        {"lcs",
         lcsHeader(2, 2) + packed(U32{1}, U64{77}, U32{9}, U32{9}, I64{-1}, U32{1}, U64{78}, U32{4}, U32{3}, I64{-1}),
         "78=4"},
        {"lcs", lcsHeader(4, 1) + packed(U32{1}, U64{77}, I64{1} << 33U, U32{1}, U32{0}, I64{-1}, U32{0}),
         "77=8589934592"},
        {"u32le", packed(U32{1}, U32{0xfffe}), "1 65534", true},
        {"u32be", packed(U32{0x01000000}), "1", true},
        {"u64le", packed(UINT64_MAX), "18446744073709551615", true},
        {"u64be", packed(U64{2} << 56U), "2", true},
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
        {"table", "volume offset length\nv1 4095 2\nv2 0 1\n", "v1 @ 0 v1 @ 4096 v2 @ 0"},
    };
    return all;
}

} // namespace

class TestFormats : public QObject
{
    Q_OBJECT

private slots:
    void readsFixture_data()
    {
        QTest::addColumn<std::size_t>("index");
        for (std::size_t i = 0; i < fixtures().size(); ++i)
            QTest::addRow("%s %zu", fixtures()[i].format, i) << i;
    }

    void readsFixture()
    {
        QFETCH(std::size_t, index);
        const Fixture& fixture = fixtures()[index];
        ReadOptions options;
        options.strict = true;
        for (const char* format : {fixture.format, fixture.mustBeNamed ? fixture.format : ""}) {
            options.format = format;
            const auto trace = traceOf(fixture.content, options);
            QCOMPARE(trace->info().format.c_str(), fixture.format);
            QCOMPARE(accessesOf(*trace), fixture.accesses);
        }
    }

    void everyFormatHasAFixtureAndIsDocumented()
    {
        const QByteArray page = contentOf(SOURCE_DIR "/docs/formats.md");
        for (const Format& format : allFormats()) {
            const std::string name(format.name);
            QVERIFY2(std::any_of(fixtures().begin(), fixtures().end(),
                                 [&](const Fixture& one) { return one.format == name; }),
                     name.c_str());
            QVERIFY2(page.contains(('`' + name + '`').c_str()), name.c_str());
        }
    }

    void everyCutOfAFixtureIsReadOrRefused()
    {
        for (const Fixture& fixture : fixtures()) {
            ReadOptions options;
            options.format = fixture.mustBeNamed ? fixture.format : "";
            for (std::size_t length = fixture.content.size(); length-- > 0 && fixture.content.size() - length < 40;) {
                const QString error = errorOf<InputError>([&] { traceOf(fixture.content.substr(0, length), options); });
                QVERIFY2(error == "no error" || error.startsWith("test: "), qPrintable(error));
            }
        }
    }

    void optionsApplyInOrder()
    {
        const std::string text = "I  0,1\n L 40,1\n M 80,1\n S c0,1\nI  100,1\n L 17f,2\n L 200,1\n";
        ReadOptions options;
        options.ops = Ops::Read;
        options.skip = Records(1);
        options.limit = Records(2);
        options.warmup = Records(1);
        const auto trace = traceOf(text, options);
        QCOMPARE(accessesOf(*trace), "0x80 0x140 0x180");
        QCOMPARE(trace->info().counts.countedRecords(), 1U);
        QCOMPARE(trace->info().counts.countedAccesses(), 2U);
        options = {};
        options.ops = Ops::Write;
        options.blockSize = Bytes(100);
        QCOMPARE(accessesOf(*traceOf(text, options)), "0x64 0x64");
    }

    void wholeRequestsAreSizedObjects()
    {
        ReadOptions options;
        options.wholeRequests = true;
        const auto trace = traceOf("0,8,512,r,0.0\n0,8,9000,r,0.1\n0,9,512,r,0.2\n", options);
        QCOMPARE(accessesOf(*trace), "0 @ 4096=9000 0 @ 4096=9000 0 @ 4608=512");
        QCOMPARE(trace->info().counts.resizedObjects, 1U);
    }

    void blockSizeMakesNumbersAddresses()
    {
        ReadOptions options;
        options.blockSize = Bytes(16);
        QCOMPARE(accessesOf(*traceOf("15\n0x10\n", options)), "0x0 0x10");
        QCOMPARE(accessesOf(*traceOf("7f10\n1000\n7f1f\n", options)), "0x7f10 0x1000 0x7f10");
        VERIFY_CONTAINS(errorOf<UsageError>([&] { traceOf("red\ngreen\n", options); }), "needs addresses");
    }

    void columnsCanBeChosen()
    {
        const std::string text = "who,what,how much\nann,x,5\nbob,y,6\nann,x,7\n";
        VERIFY_CONTAINS(errorOf<AmbiguousInput>([&] { traceOf(text); }), "--key-column (who, what, how much)");
        ReadOptions options;
        options.columns = {"2", "How Much", "", ""};
        QCOMPARE(accessesOf(*traceOf(text, options)), "x=7 y=6 x=7");
        options.columns.key = "why";
        VERIFY_CONTAINS(errorOf<UsageError>([&] { traceOf(text, options); }), "no such column");
    }

    void keysWithOneHashStayApart()
    {
        RecordBatch names;
        names.addText("one", {});
        names.addText("other", {});
        const Key one{42, Key::textSpace, names.begin()[0].name};
        const Key other{42, Key::textSpace, names.begin()[1].name};
        std::array<KeyId, 5> ids{};
        KeyTable().intern(std::array{one, other, Key{42, 0, 0}, other, one}, names, ids.data());
        QCOMPARE(ids, (std::array<KeyId, 5>{0, 1, 2, 1, 0}));
    }

    void datesInManySpellings()
    {
        for (const char* text :
             {"2020-03-02T08:30:00Z", "2020-03-02 09:30:00+01:00", "02/Mar/2020:09:30:00 +0100", "2.3.2020 08:30",
              "02/03/2020 8:30:00,0 AM", "Mon, 2 March 2020 08:30:00 GMT", "Mar 2, 2020 03:30 -05", "2020/03/02 08:30"})
            QVERIFY2(parseDateTime(text, DateOrder::DayFirst) == 1583137800, text);
        QCOMPARE(parseDateTime("3/2/20 8:30", DateOrder::MonthFirst), 1583137800);
        QVERIFY(!parseDateTime("2020-02-30", DateOrder::DayFirst));
    }

    void timestampsAreKept()
    {
        const auto firstTime = [](const std::string& text) {
            std::vector<TimeMark> marks;
            TraceReader(TraceSource::text("test", text), {})
                .read([&](const AccessBatch&, const ReadProgress& progress) {
                    marks.insert(marks.end(), progress.timeMarks.begin(), progress.timeMarks.end());
                });
            return marks.empty() ? -1 : marks.front().seconds;
        };
        QCOMPARE(firstTime("128166400000000000,web,0,Read,0,1,9\n"), 1172166400.0);
        QCOMPARE(firstTime("time,key\n1583137800500,a\n"), 1583137800.5);
        QCOMPARE(firstTime("date,key\n03/02/2020 08:30,a\n03/13/2020 08:30,b\n"), 1583137800.0);
        QCOMPARE(firstTime("date,key\n03/02/2020,a\n"), -1.0);
        VERIFY_CONTAINS(traceOf("date,key\n03/02/2020,a\n")->info().notes.at(0).c_str(), "day or the month first");
    }
};

QTEST_GUILESS_MAIN(TestFormats)
#include "tst_formats.moc"
