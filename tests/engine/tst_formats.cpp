#include "engine/reading/formats/detection/registry.h"
#include "engine/reading/formats/text/timestamps.h"
#include "tests/support/format_fixtures.h"
#include "tests/support/traces.h"

using namespace cachescope;
using namespace cachescope::test;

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
        for (const char* format : {fixture.format, fixture.detection == Detected::Never ? fixture.format : ""}) {
            options.format = format;
            options.strict = *format != 0 || fixture.detection == Detected::Surely;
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
            QVERIFY2(!longFixture(format.name).content.empty(), name.c_str());
            QVERIFY2(page.contains(('`' + name + '`').c_str()), name.c_str());
        }
    }

    void everyCutOfAFixtureIsReadOrRefused()
    {
        for (const Fixture& fixture : fixtures()) {
            ReadOptions options;
            options.format = fixture.detection == Detected::Never ? fixture.format : "";
            for (std::size_t length = fixture.content.size(); length-- > 0 && fixture.content.size() - length < 40;) {
                const QString error = errorOf<InputError>([&] { traceOf(fixture.content.substr(0, length), options); });
                QVERIFY2(error == "no error" || error.startsWith("test: "), qPrintable(error));
            }
        }
    }

    void perfTellsStoresByTheirDataSource()
    {
        ReadOptions options;
        options.ops = Ops::Write;
        QCOMPARE(accessesOf(*traceOf("a 7 1.1: ibs_op//: 601000 1e0142 |OP LOAD|LVL L1 hit 401000\n"
                                     "a 7 1.2: ibs_op//: 602000 1e0144 |OP STORE|LVL L1 hit 401004\n",
                                     options)),
                 "0x602000");
        VERIFY_CONTAINS(refusalOf("db 7 3.1: 1 page-faults:\n\t4011a0 f (/db)\n\t4012b0 main (/db)\n"),
                        "no data addresses");
    }

    void anInstructionKeepsItsSecondLineAcrossChunks()
    {
        // The three lines come to no power of two, so chunks end at each of them in turn.
        const std::string entry = "T9 0x50003a 48 b8 11 22 33 44 mov\nT9 55 66 77 88                                 "
                                  "\nT9 read 4 byte(s) @ 0x7000\n";
        QCOMPARE(traceOf(repeated(entry, 50'000))->info().counts.accesses, 150'000U);
    }

    void w3cFieldsHoldAcrossChunks()
    {
        const std::string first = "#Fields: cs-uri-stem cs-uri-query\n" + repeated("/a n=1\n", 90'000);
        const auto trace = traceOf(first + "#Fields: cs-uri-query cs-uri-stem\r\n" + repeated("n=1 /a\r\n", 90'000));
        QCOMPARE(trace->info().counts.accesses, 180'000U);
        QCOMPARE(trace->info().counts.distinct, 1U);
        VERIFY_CONTAINS(warningsOf(first + "#Fields: cs-uri-stem\n/a\n"),
                        "only a part of the log has the host or the query");
    }

    void squidSaysWhenQueriesAreMissing()
    {
        VERIFY_CONTAINS(warningsOf("1583137800.1 9 10.0.0.1 TCP_HIT/200 5 GET http://a.org/x? - NONE/- -\n"),
                        "strip_query_terms");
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
        VERIFY_CONTAINS(offeredFor(text), "--key-column who");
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
