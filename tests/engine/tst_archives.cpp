#include "engine/session/messages/choice_flags.h"
#include "tests/support/traces.h"

using namespace cachescope;
using namespace cachescope::test;

namespace {

using Files = std::vector<std::pair<QString, std::string>>;

/// What a shell command prints in a folder of these files. ThreadSanitizer cannot follow the way that QProcess forks.
std::string outputOf(const QString& command, const Files& files)
{
    const Scratch scratch;
    for (const auto& [name, content] : files) {
        QDir(scratch.path()).mkpath(QFileInfo("in/" + name).path());
        scratch.write("in/" + name, content);
    }
    if (std::system(QString("cd '%1/in' && (%2) > ../out").arg(scratch.path(), command).toUtf8()) != 0)
        qFatal("%s failed", qPrintable(command));
    return contentOf(scratch.filePath("out")).toStdString();
}

std::string compressed(const QString& program, const std::string& content)
{
    return outputOf(program + " -c < plain", {{"plain", content}});
}

QString membersOffered(const TraceSource& source, const ReadOptions& options = {})
{
    QStringList flags;
    for (const Choice& choice : choicesFor(source, options))
        flags.append(flagsFor(choice).c_str());
    flags.sort();
    return flags.join(", ");
}

/// Bytes that come only once, like those of a pipe.
TraceSource piped(const std::string& content)
{
    class Once : public SourceStream
    {
    public:
        explicit Once(const std::string& bytes)
            : m_inner(TraceSource::text("", bytes).open())
        {
        }
        std::optional<std::size_t> read(std::span<char> into) override { return m_inner->read(into); }

    private:
        std::unique_ptr<SourceStream> m_inner;
    };
    return {"pipe", "", false, [content] { return std::make_unique<Once>(content); }};
}

} // namespace

class TestArchives : public QObject
{
    Q_OBJECT

private slots:
    void compression_data()
    {
        QTest::addColumn<QString>("program");
        for (const char* program : {"gzip", "xz", "zstd", "bzip2", "lz4"})
            QTest::newRow(program) << program;
    }

    void compression()
    {
        QFETCH(QString, program);
        const std::string text = keyList(mixedKeys(1, 60'000, 100'000));
        const QString expected = accessesOf(*traceOf(text));
        const std::string archive = compressed(program, text);
        QCOMPARE(accessesOf(*traceOf(archive)), expected);
        QCOMPARE(accessesOf(*traceOf(archive + archive)), expected + ' ' + expected);

        // The part read has no half-read key in it.
        const std::string cut = archive + archive.substr(0, archive.size() * 3 / 4);
        const auto part = traceOf(cut);
        QVERIFY(part->info().isPartial);
        QVERIFY((expected + ' ' + expected + ' ').startsWith(accessesOf(*part) + ' '));
        VERIFY_CONTAINS(refusalOf(cut, true), "cut off");

        std::string damaged = archive;
        damaged[damaged.size() - 3] ^= 0x55;
        VERIFY_CONTAINS(refusalOf(damaged, true), "damaged");
    }

    void everySkippableFrameIsPassedOver()
    {
        for (const char* program : {"zstd", "lz4"}) {
            const std::string packed = compressed(program, "5\n6\n");
            for (char variant = 0x50; variant <= 0x5f; ++variant) {
                const std::string frame = variant + std::string("\x2a\x4d\x18\3\0\0\0abc", 10);
                QCOMPARE(accessesOf(*traceOf(repeated(frame + packed, 2))), "5 6 5 6");
            }
        }
    }

    void members_data()
    {
        QTest::addColumn<QString>("command");
        for (const char* command : {"tar c .", "tar cz *", "tar c --format=pax * | zstd", "zip -qr - . | cat",
                                    "zip -qr0 ../a.zip . && cat ../a.zip"})
            QTest::newRow(command) << command;
    }

    void members()
    {
        QFETCH(QString, command);
        const std::string monday = keyList(mixedKeys(1, 40'000, 100'000));
        Files files{{"README.txt", "About this trace"}, {"empty", ""}, {"logs/._a", "x"}, {"logs/mon day", monday}};
        const std::string one = outputOf(command, files);
        QCOMPARE(accessesOf(*traceOf(one)), accessesOf(*traceOf(monday)));
        VERIFY_CONTAINS(traceOf(one)->info().reading.c_str(), "logs/mon day in ");

        files.emplace_back("mañana.gz", compressed("gzip", "7\n8\n7\n"));
        const std::string two = outputOf(command, files);
        const Scratch scratch;
        const QString both = "--member 'logs/mon day', --member 'mañana.gz'";
        for (const TraceSource& source :
             {TraceSource::text("test", two), TraceSource::file(scratch.write("two", two).toStdString()), piped(two)})
            QCOMPARE(membersOffered(source), both);

        ReadOptions options;
        options.member = "mañana.gz";
        QCOMPARE(accessesOf(*traceOf(two, options)), "7 8 7");
        options.member = "sunday";
        QCOMPARE(membersOffered(piped(two), options), both);
        VERIFY_CONTAINS(errorOf<UsageError>([&] { traceOf(monday, options); }), "no tar or zip");
    }

    void cutOrDamagedArchivesAreNoticed()
    {
        const std::string text = keyList(mixedKeys(2, 90'000, 100'000));
        const QString expected = accessesOf(*traceOf(text));
        for (const char* command : {"tar c t", "tar cz t", "zip -q - t"}) {
            const std::string archive = outputOf(command, {{"t", text}});
            const auto part = traceOf(archive.substr(0, archive.size() / 2));
            QVERIFY2(part->info().isPartial, command);
            QVERIFY2(expected.startsWith(accessesOf(*part) + ' '), command);
        }
        // Only the checksum at the very end shows these.
        std::string stored = outputOf("zip -q0 ../a.zip t && cat ../a.zip", {{"t", text}});
        stored[stored.find("\n1", 5000) + 1] = '2';
        VERIFY_CONTAINS(refusalOf(stored, true), "damaged");
        std::string gzipped = outputOf("tar cz t", {{"t", text}});
        gzipped[gzipped.size() - 6] ^= 0x55;
        VERIFY_CONTAINS(refusalOf(gzipped, true), "damaged");
    }

    void sparseMemberKeepsItsZeros()
    {
        ReadOptions options;
        options.format = "u64le";
        const auto trace = traceOf(
            outputOf("truncate -s 1M t && echo 1234567 >> t && truncate -s 2M t && tar cS t", {{"t", ""}}), options);
        QCOMPARE(trace->info().counts.accesses, 262'144U);
        QCOMPARE(trace->info().counts.distinct, 2U);
    }

    void foreignFilesAreNamed()
    {
        const std::string noise(300, '\1');
        VERIFY_CONTAINS(refusalOf("PAR1" + noise + "PAR1"), "Parquet");
        VERIFY_CONTAINS(refusalOf("\x07tae" + noise), "blkparse");
        VERIFY_CONTAINS(refusalOf("version https://git-lfs.github.com/spec/v1\nsize 12\n"), "git lfs pull");
        VERIFY_CONTAINS(refusalOf(outputOf("zip -qr - .", {{"xl/sheet.xml", "<a/>"}})), "save it as CSV");
        VERIFY_CONTAINS(refusalOf(outputOf("tar c t | zip -q - -", {{"t", "1\n"}})), "inside an archive");
        // A key may begin like a binary file.
        QCOMPARE(accessesOf(*traceOf("ORCHID\nPAR1\n")), "ORCHID PAR1");
    }
};

QTEST_GUILESS_MAIN(TestArchives)
#include "tst_archives.moc"
