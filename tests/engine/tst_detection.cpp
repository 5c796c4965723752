#include "engine/reading/formats/detection/detection.h"
#include "tests/support/format_fixtures.h"
#include "tests/support/traces.h"

#include <fmt/format.h>

using namespace cachescope;
using namespace cachescope::test;

namespace {

bool mustBeNamed(std::string_view format)
{
    return format.starts_with("u32") || format.starts_with("u64");
}

/// 400 rows, from their number and a small skewed key.
template <typename Row>
std::string rowsOf(Row row)
{
    std::string text;
    std::uint64_t number = 0;
    for (const std::uint64_t key : mixedKeys(4, 400, 90))
        text += row(number++, key) + '\n';
    return text;
}

/// The format, "guess: " and the format, or "refused".
QString verdictOn(const std::string& text, const ReadOptions& options = {})
{
    try {
        const TraceInfo info = traceOf(text, options)->info();
        return (info.choices.empty() ? "" : "guess: ") + QString::fromStdString(info.format);
    } catch (const InputError&) {
        return "refused";
    }
}

} // namespace

class TestDetection : public QObject
{
    Q_OBJECT

private slots:
    void everyFixtureMeetsEveryProbe_data()
    {
        QTest::addColumn<QString>("format");
        QTest::addColumn<QByteArray>("content");
        QTest::addColumn<bool>("mayBeAGuess");
        int index = 0;
        for (const Fixture& fixture : fixtures()) {
            if (fixture.detection != Detected::Never)
                QTest::addRow("%s %d", fixture.format, index++)
                    << fixture.format << QByteArray::fromStdString(fixture.content)
                    << (fixture.detection == Detected::AsAGuess);
        }
        for (const Format& format : allFormats()) {
            for (const std::size_t records : {12, 60, 3000}) {
                const std::string name(format.name);
                QTest::addRow("%s, %zu records", name.c_str(), records)
                    << name.c_str() << QByteArray::fromStdString(longFixture(name, records).content)
                    << (records < 3000);
            }
        }
    }

    /// Another format may take a file only as a guess, and its own must then be on offer.
    void everyFixtureMeetsEveryProbe()
    {
        QFETCH(QString, format);
        QFETCH(QByteArray, content);
        QFETCH(bool, mayBeAGuess);
        const std::string text = content.toStdString();
        const QString verdict = verdictOn(text);
        if (mustBeNamed(format.toStdString())) {
            QVERIFY2(verdict == "refused" || verdict.startsWith("guess"), qPrintable(verdict));
        } else if (!mayBeAGuess || !verdict.startsWith("guess")) {
            QCOMPARE(verdict, format);
            // A recording is unpacked before any probe sees it.
            if (format == "recording")
                return;
            const Sample sample(std::string_view(text).substr(0, Sample::length), text.size() <= Sample::length);
            QCOMPARE(candidatesFor(sample, {}).front().format->name, format.toStdString());
            return;
        }
        VERIFY_CONTAINS(offeredFor(text), "--format " + format);
    }

    void aFewSmallNumbersAreNoProofOfRecords()
    {
        QCOMPARE(verdictOn(packed(1, 5, 9, 4, 7, 0, 3, 5, 2, 8, 6, 0)), "guess: oracleGeneral");
    }

    void longFixturesAreCountedRightly()
    {
        for (const Format& format : allFormats()) {
            const LongFixture fixture = longFixture(format.name, 9000);
            ReadOptions options;
            options.format = mustBeNamed(format.name) ? format.name : "";
            options.strict = true;
            const TraceCounts counts = traceOf(fixture.content, options)->info().counts;
            QVERIFY2(counts.accesses == fixture.accesses && counts.distinct == fixture.distinct,
                     std::string(format.name).c_str());
        }
    }

    void lookAlikesAreNeverTakenInSilence_data()
    {
        QTest::addColumn<QByteArray>("content");
        QTest::addColumn<QString>("offer");
        const auto add = [](const char* name, auto row, const char* offer) {
            QTest::newRow(name) << QByteArray::fromStdString(rowsOf(row)) << offer;
        };
        using U = std::uint64_t;
        using fmt::format;
        add(
            "process and page", [](U n, U k) { return format("{} {}", n * k % 3, k); }, "--key-column 1,2");
        add(
            "process and hex address", [](U n, U k) { return format("{} {:x}", 1 + n % 2, 0xa000 + 64 * k); },
            "--key-column 1,2");
        add(
            "cycles under label 2",
            [](U n, U k) { return n % 2 ? format("2 {:#x}", k % 50) : format("0 {:#x}", 0x7f0000 + k); },
            "--ops read,write");
        add(
            "time, offset, length", [](U n, U k) { return format("{} {} 8192", n, 4096 * k); }, "--address-unit 1");
        add(
            "time, process, page", [](U n, U k) { return format("{} {} {}", n, n % 3, k); }, "--key-column 3");
        add(
            "time, key, operation", [](U n, U k) { return format("{} {} {:d}", n, k, n % 4 > 0); }, "--key-column 2");
        add(
            "a fourth column of its own", [](U n, U k) { return format("{} {} {} {}", n, k, 100 + k, n * n % 7); },
            "--key-column 2");
        add(
            "operation and page", [](U n, U k) { return format("{} {}", n % 3 ? 'R' : 'W', k); }, "--key-column 2");
        add(
            "process, operation, address", [](U n, U k) { return format("{} R {:#x}", 4100 + n % 2, 64 * k); },
            "--volume-column 1");
        add(
            "Tencent in bytes", [](U n, U k) { return format("{},{},8,0,1", 1538400000 + n, 4096 * k); },
            "--address-unit 1");
        add(
            "SPC in sectors", [](U n, U k) { return format("0,{},8,r,{}.5", 8 * k, n); }, "--size-unit 512");
        add(
            "SPC with more", [](U n, U k) { return format("0,{},512,r,{}.5,{}", 8 * k, n, n % 2); }, "--format spc");
        add(
            "time before the disk", [](U n, U k) { return format("{},{},R,{},4096", n, n % 2, 4096 * k); },
            "--volume-column 2");
        add(
            "fields between bars", [](U n, U k) { return format("{}|{}", n, k); }, "--key-column 2");
    }

    void lookAlikesAreNeverTakenInSilence()
    {
        QFETCH(QByteArray, content);
        QFETCH(QString, offer);
        const std::string text = content.toStdString();
        VERIFY_CONTAINS(offeredFor(text), offer);
        QVERIFY(refusalOf(text, true) != "no error");
        if (verdictOn(text) != "refused")
            VERIFY_CONTAINS(warningsOf(text), "guess");
        // Whatever is offered leaves no question open.
        for (const Choice& choice : choicesFor(TraceSource::text("test", text)))
            QVERIFY2(!verdictOn(text, choice.appliedTo({})).contains(QRegularExpression("guess|refused")),
                     choice.label.c_str());
    }

    void risingNumbersAreNoOracleTrace()
    {
        std::string keys;
        for (std::uint64_t key = 5; key < 905; ++key)
            keys += packed(key);
        VERIFY_CONTAINS(offeredFor(keys), "--format u64le");
    }

    void unitsOverrideAFormat()
    {
        ReadOptions options;
        options.addressUnit = Bytes(1);
        options.sizeUnit = Bytes(4096);
        QCOMPARE(accessesOf(*traceOf("1538400000,8192,2,1,7\n", options)), "7 @ 8192 7 @ 12288");
        VERIFY_CONTAINS(errorOf<UsageError>([&] { traceOf(" L 10,4\n", options); }), "needs a column of addresses");
    }

    void theWindowIsAskedUnlessTheDataWouldBeLost()
    {
        TraceSource source = TraceSource::text("test", longFixture("disksim", 9).content);
        const auto open = [&] { return TraceReader(source, {}, {}, RunMode::Interactive).info().format; };
        VERIFY_CONTAINS(errorOf<UnsettledInput>(open), "guess");
        source.canReopen = false;
        QCOMPARE(open(), "disksim");
    }

    void junkPastTheLimitDoesNotMatter()
    {
        ReadOptions options;
        options.strict = true;
        options.skip = Records(2);
        options.limit = Records(10);
        for (const char* format : {"lackey", "din", "msr", "keys", "weblog", "table", "vscsi", "oracleGeneral"}) {
            const LongFixture fixture = longFixture(format, 12);
            const QString expected = accessesOf(*traceOf(fixture.content, options));
            for (const std::string& junk :
                 {std::string("not a record at all\n"), std::string("word\n"), std::string("\xff\2\3\0\1", 5)}) {
                const auto trace = traceOf(fixture.content + repeated(junk, 900), options);
                QCOMPARE(trace->info().format, format);
                QCOMPARE(accessesOf(*trace), expected);
            }
        }
        // What is no junk is still evidence: here, that the addresses are hex.
        options.skip = Records(0);
        options.limit = Records(2);
        QCOMPARE(accessesOf(*traceOf("R 1000\nR 2000\nR a000\n", options)), "0x1000 0x2000");
    }
};

QTEST_GUILESS_MAIN(TestDetection)
#include "tst_detection.moc"
