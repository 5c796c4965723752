#include "engine/core/limits.h"
#include "engine/core/text.h"
#include "tests/support/traces.h"

#include <QStringEncoder>

using namespace cachescope;
using namespace cachescope::test;

namespace {

std::string encoded(const QString& text, QStringConverter::Encoding encoding, bool withMark)
{
    QStringEncoder encoder(encoding, withMark ? QStringConverter::Flag::WriteBom : QStringConverter::Flag::Default);
    return QByteArray(encoder(text)).toStdString();
}

} // namespace

class TestFaults : public QObject
{
    Q_OBJECT

private slots:
    void tablesAsPeopleSaveThem_data()
    {
        QTest::addColumn<QByteArray>("content");
        const QString clean = "time,key,size\n0.5,é,1000\n1,b,20\n2,é,1000\n";
        const auto add = [](const char* name, const std::string& content) {
            QTest::newRow(name) << QByteArray::fromStdString(content);
        };
        const auto replacing = [&](const char* from, const char* to) {
            return QString(clean).replace(from, to).toStdString();
        };
        add("mark", encoded(clean, QStringConverter::Utf8, true));
        add("UTF-16LE", encoded(clean, QStringConverter::Utf16LE, true));
        add("UTF-16BE", encoded(clean, QStringConverter::Utf16BE, true));
        add("UTF-16 without mark", encoded(clean, QStringConverter::Utf16LE, false));
        add("UTF-32", encoded(clean, QStringConverter::Utf32LE, true));
        add("CRLF", replacing("\n", "\r\n"));
        add("CR", replacing("\n", "\r"));
        add("no final line end", clean.trimmed().toStdString());
        add("tabs", replacing(",", "\t"));
        add("bars", replacing(",", "|"));
        add("spaces after commas", replacing(",", ", "));
        add("trailing separators", replacing("\n", ",\n"));
        add("empty rows and comments", replacing("\n", "\n\n,,\n# note\n"));
        add("title", "Week 12, by hour\n\n" + clean.toStdString());
        add("padded title", "Week 12,,\n,,\n" + clean.toStdString());
        add("commented header", "# " + clean.toStdString());
        add("header case and spaces", replacing("time,key,size", " Time (s) , KEY,Object Size "));
        add("semicolons and decimal commas", "time;key;size\n0,5;é;1000,0\n1;b;20\n2;é;1000\n");
        add("quotes and thousands", "\"time\",\"key\",\"size\"\n\"0.5\",\"é\",\"1,000\"\n1,b,20\n2,é,1000\n");
        add("dates", "time,key,size\n2024-02-01T10:00:00Z,é,1000\n2024-02-01 10:00:01,b,20\n1 Feb 2024,é,1000\n");
        add("joined with cat", "time,key,size\n0.5,é,1000\n\xef\xbb\xbftime,key,size\n1,b,20\n2,é,1000\n");
    }

    void tablesAsPeopleSaveThem()
    {
        QFETCH(QByteArray, content);
        QCOMPARE(accessesOf(*traceOf(content.toStdString())), "é=1000 b=20 é=1000");
        QCOMPARE(warningsOf(content.toStdString()), "");
    }

    void addressesAsSpreadsheetsWriteThem()
    {
        for (const char* offset : {"40960", "40960.0", "\"40,960\"", "40 960"})
            QCOMPARE(accessesOf(*traceOf(std::string("offset,size\n") + offset + ",4097\n")), "40960 45056");
        QCOMPARE(accessesOf(*traceOf("time,key\n1,a\n#REF!,b\n# note\n")), "a b");
    }

    void legacyCodePageKeepsKeysApart()
    {
        QCOMPARE(accessesOf(*traceOf("caf\xe9\ncaf\xe8\ncaf\xe9\n")), "caf\\xe9 caf\\xe8 caf\\xe9");
    }

    void damagedLinesAreNamed()
    {
        // Far enough apart to be in different chunks, with line ends that straddle their borders.
        const std::string good = repeated(" L 1000,4\r\n", 50'000);
        const std::string text = "# note\r\n" + good + " L zz,4\r\n" + good + good + "oops\r\n" + good;
        QCOMPARE(warningsOf(text), "skipped 2 unreadable lines: line 50002, 150003 (not a record of this format)");
        QCOMPARE(traceOf(text)->info().counts.accesses, 200'000U);
        VERIFY_CONTAINS(refusalOf(text, true), "line 50002");
        ReadOptions before;
        before.limit = Records(50'000);
        QCOMPARE(warningsOf(text, before), "");
    }

    void eachKindOfDamageIsExplained()
    {
        const std::string good = "key,size,op\n" + repeated("a,1,get\n", 5);
        for (const auto& [line, reason] : std::initializer_list<std::pair<std::string, const char*>>{
                 {"b,1", "number of fields"},
                 {"b,1,get,4", "number of fields"},
                 {",1,get", "key"},
                 {"#tag,1,get", "comment or a key"},
                 {"b,1,fly", "unknown operation"},
                 {"\"b,1,get", "quote"},
                 {"b,99999999999999999,get", "too large"},
                 {std::string(limits::keyLength + 1, 'k') + ",1,get", "key over the limit"},
                 {std::string(3 * limits::lineLength, 'k'), "line over the limit"}}) {
            const std::string text = good + line + "\na,1,get\n";
            VERIFY_CONTAINS(warningsOf(text), "line 7 (");
            VERIFY_CONTAINS(warningsOf(text), reason);
            QCOMPARE(traceOf(text)->info().counts.accesses, 6U);
        }
    }

    void badSizeOrTimeKeepsTheAccess_data()
    {
        QTest::addColumn<QString>("start");
        QTest::addColumn<QString>("flawed");
        QTest::addColumn<QString>("access");
        const auto add = [](const char* start, const char* flawed, const char* access) {
            QTest::newRow(flawed) << start << flawed << access;
        };
        for (const char* row : {"2,b,-1", "2,b,", "2,b,4.000", "2,b,n/a", "?,b,"})
            add("time,key,size\n1,a,5\n1,a,5\n", row, "b=0");
        for (const char* row : {",b,7", "-5,b,7", "soon,b,7"})
            add("time,key,size\n1,a,5\n1,a,5\n", row, "b=7");
        add("time\tkey\tsize\n1\ta\t5\n1\ta\t5\n", "\tb\t7", "b=7");
        add("time\tkey\tsize\n1\ta\t5\n1\ta\t5\n", "2\tb\t", "b=0");
        add("offset,size\n0,1\n0,1\n", "8.2E+03,1", "8192");
        add("0,8,512,r,0.1\n0,8,512,r,0.2\n0,8,512,r,0.3\n", "0,16,512,r,x", "0 @ 8192");
        add(" L 10,4\n L 10,4\n L 10,4\n", " L 80,", "0x80");
        add("fio version 3 iolog\n1 f add\n1 f read 0 1\n", "2 f read 4096 -1", "f @ 4096");
        add("8,0 0 1 0.1 9 Q R 8 + 8 [a]\n8,0 0 1 0.2 9 Q R 8 + 8 [a]\n\n", "8,0 0 1 0.3 9 Q R 16 + ? [a]",
            "8,0 @ 8192");
        add("OK\n1.1 [0 lua] \"GET\" \"a\"\n1.2 [0 lua] \"GET\" \"a\"\n", "x [0 lua] \"GET\" \"b\"", "db0 b");
        const std::string request = "h - - [02/Mar/2020:09:30:00 +0100] \"GET /a HTTP/1.1\" 200 5\n";
        add(repeated(request, 3).c_str(), "h - - [never] \"GET /b HTTP/1.1\" 200 -3", "/b=0");
    }

    void badSizeOrTimeKeepsTheAccess()
    {
        QFETCH(QString, start);
        QFETCH(QString, flawed);
        QFETCH(QString, access);
        const std::string text = (start + flawed + '\n').toStdString();
        QVERIFY2(accessesOf(*traceOf(text)).endsWith(' ' + access), qPrintable(accessesOf(*traceOf(text))));
        VERIFY_CONTAINS(warningsOf(text), "kept 1 line in spite of a bad field: line 4 (");
        QCOMPARE(traceOf(text)->info().counts.skippedLines, 0U);
    }

    void numbersWithExponents()
    {
        const std::string sizes = "key;size\na;1.2E+03\nb;1,25e2\nc;3E+00\n";
        QCOMPARE(accessesOf(*traceOf(sizes)), "a=1200 b=125 c=3");
        QCOMPARE(warningsOf(sizes + "d;1.25E+01\n").left(11), "kept 1 line");
        QCOMPARE(warningsOf("offset,size\n0,1\n0,1\n8.192E+03,1\n"), "");
    }

    void absurdRangesAreSkipped()
    {
        VERIFY_CONTAINS(warningsOf(" L 0,4\n L 0,4\n L 0,1152921504606846976\n"), "line 3 (too large");
        VERIFY_CONTAINS(warningsOf(" L 0,4\n L 0,4\n L ffffffffffffffff,8\n"), "line 3 (too large");
        VERIFY_CONTAINS(warningsOf("key,op,size,op_count\na,GET,1,1\na,GET,1,99999999999\n"), "repeat count");
    }

    void recordOfManyBlocksSpansBatches()
    {
        const auto trace = traceOf(" L 0,64\n L 0,64000000\n L 0,1\n");
        QCOMPARE(trace->info().counts.accesses, 1'000'002U);
        QCOMPARE(trace->info().counts.distinct, 1'000'000U);
        QCOMPARE(trace->positionOf(3), 1'000'001U);
    }

    void referenceStringLongerThanAChunk()
    {
        QCOMPARE(traceOf(repeated("17, 4, 230, ", 100'000))->info().counts.accesses, 300'000U);
    }

    void filesThatDisagreeWithThemselves()
    {
        VERIFY_CONTAINS(warningsOf("7 2\n1 2 3\n"),
                        "declares 2 records, but the file holds 3; the surplus was left out");
        VERIFY_CONTAINS(warningsOf("7 9\n1 2 3\n"), "declares 9 records");
        VERIFY_CONTAINS(warningsOf("I  0,1\n==1==   guest instrs:  1,200\n"), "valgrind counted 1,200 instructions");
        VERIFY_CONTAINS(warningsOf("pg\n1\n2\n3\n"), "\"pg\" at the top counts as a key");
        VERIFY_CONTAINS(offeredFor("pg\n1\n2\n3\n"), "--format keys --no-header | --format keys --header");
        VERIFY_CONTAINS(warningsOf("pid,page\n-,units\n1,2\n1,3\n1,4\n"), "\"units\" in the first row counts as a key");
        VERIFY_CONTAINS(warningsOf("method,url\nGET,/a\nGET,/a\nGET.,/a\n"), "unknown operation");
        VERIFY_CONTAINS(warningsOf("Pages: 1 2 1 2 1 2 3"), "\"Pages:\" counts as a key");
        const std::string record = std::string(16, '\1') + std::string(8, '\xff');
        VERIFY_CONTAINS(warningsOf(record + record + record.substr(0, 9)), "it has 9 of 24 bytes");
    }

    void lackeyLogsThatAreNotOneWholeProcess()
    {
        const auto opening = [](const char* mark) {
            return mark + std::string(" Lackey, an example Valgrind tool\n") + mark + " \n";
        };
        const std::string accesses = repeated(" L 1000,4\n", 40'000);
        QCOMPARE(warningsOf(opening("==5==") + accesses + "==5== \n"), "");
        QCOMPARE(warningsOf(opening("==00:00:00:00.000 5==") + accesses + "==00:00:00:01.200 5== Exit code: 0\n"), "");
        VERIFY_CONTAINS(warningsOf(opening("==5==") + accesses), "it is cut, or the program replaced itself with exec");
        VERIFY_CONTAINS(warningsOf(opening("==5==") + accesses + "--5-- Reading syms\n"), "it is cut");
        VERIFY_CONTAINS(warningsOf(opening("==5==") + accesses + "==6== \n" + accesses + "==5== \n"),
                        "holds 2 processes");
        VERIFY_CONTAINS(warningsOf(opening("==5==") + accesses + opening("==5==") + accesses + "==5== \n"),
                        "before and after");
        ReadOptions start;
        start.limit = Records(40'000);
        QCOMPARE(warningsOf(opening("==5==") + accesses + "==6== \n" + accesses, start), "");
    }

    void refusalsSayWhy()
    {
        QCOMPARE(refusalOf(""), "test: is empty");
        VERIFY_CONTAINS(refusalOf("\n# nothing\n"), "no accesses");
        VERIFY_CONTAINS(refusalOf("time,key,size\n"), "no accesses");
        VERIFY_CONTAINS(refusalOf("==1== Lackey, an example Valgrind tool\n"), "--trace-mem=yes");
        VERIFY_CONTAINS(refusalOf("%PDF-1.4\n1\n2\n"), "PDF");
        VERIFY_CONTAINS(refusalOf("{\n  \"key\": 1\n}\n"), "JSON document");
        VERIFY_CONTAINS(refusalOf("Dear reader,\nthis is a letter and\nnot a trace at all.\n"),
                        "no known trace format");
        VERIFY_CONTAINS(refusalOf("this is not a trace\n"), "no known trace format");
        VERIFY_CONTAINS(offeredFor("1,7,3\n2,8,3\n"), "--key-column");
        VERIFY_CONTAINS(offeredFor(std::string(4800, '\0')), "--format u32le");
        VERIFY_CONTAINS(refusalOf(repeated(" L 10,4\n", 20'000) + repeated("junk\n", 30'000)), "mostly unreadable");
    }

    void pathsAreNamedInErrors()
    {
        const Scratch scratch;
        const auto refusal = [](const QString& path) {
            return errorOf<InputError>([&] { TraceReader(TraceSource::file(path.toStdString()), {}); });
        };
        QCOMPARE(refusal(scratch.filePath("gone")),
                 scratch.filePath("gone") + ": cannot be opened: No such file or directory");
        VERIFY_CONTAINS(refusal(scratch.path()), "is a folder");
        QCOMPARE(refusal(scratch.write("träce 痕跡.txt", "1\n")), "no error");
    }
};

QTEST_GUILESS_MAIN(TestFaults)
#include "tst_faults.moc"
