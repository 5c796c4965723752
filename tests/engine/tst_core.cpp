#include "engine/core/atomic_file.h"
#include "engine/core/bit_tree.h"
#include "engine/core/humanize.h"
#include "engine/core/table_writer.h"
#include "tests/support/traces.h"

#include <fcntl.h>
#include <sys/resource.h>
#include <sys/stat.h>
#include <sys/wait.h>

#include <csignal>

using namespace cachescope;
using namespace cachescope::test;

namespace {

/// Runs `work` in a child process, and gives the signal that ended it, or 0.
int signalThatEnds(const std::function<void()>& work)
{
    const pid_t child = fork();
    if (child == 0) {
        // Undoes QTest's handlers, and what a shell sets for a job in the background.
        for (const int signal : {SIGHUP, SIGINT, SIGTERM})
            std::signal(signal, SIG_DFL);
        work();
        _exit(0);
    }
    int status = 0;
    waitpid(child, &status, 0);
    return WIFSIGNALED(status) ? WTERMSIG(status) : 0;
}

} // namespace

class TestCore : public QObject
{
    Q_OBJECT

private slots:
    void parsesAmounts()
    {
        for (const char* text : {"32KiB", "32KB", "32 kb", "32k", "32768", "32,768 B", "0.03125MiB"})
            QVERIFY2(parseBytes(text) == Bytes(32768), text);
        for (const char* text : {"", "KiB", "1.5", "3 KiBs", "-1k", "1ki", "9999999999PB"})
            QVERIFY2(!parseBytes(text), text);
        QCOMPARE(parseCount("1e9"), 1'000'000'000U);
        QVERIFY(!parseCount("1,00"));
        QCOMPARE(parseShare("90%"), 0.9);
        QVERIFY(!parseShare("90"));
    }

    void wordsAmounts()
    {
        QCOMPARE(shortBytes(65536.0), "64 KiB");
        QCOMPARE(shortBytes(1023.9), "1 KiB");
        QCOMPARE(shortCount(1'500'000), "1.5M");
        QCOMPARE(shortCount(999'960), "1M");
        QCOMPARE(groupedDigits(12410), "12,410");
        QCOMPARE(percent(0.25), "25.0%");
        QCOMPARE(percent(0.99999), ">99.9%");
        QCOMPARE(percent(1e-9), "<0.1%");
    }

    void tablesKeepTextPlain()
    {
        const auto written = [](TableStyle style) {
            std::string text;
            TableWriter writer({"key", "n"}, style, [&](std::string_view piece) { text += piece; });
            writer.addRow({"=SUM(A1)", 0.25});
            writer.addRow({"a,\"b\"\n\xff", Cell()});
            writer.finish();
            return text;
        };
        QCOMPARE(written(TableStyle::Csv), "key,n\n'=SUM(A1),0.25\n\"a,\"\"b\"\"\\x0a\\xff\",\n");
        QCOMPARE(written(TableStyle::Json),
                 "[\n{\"key\":\"=SUM(A1)\",\"n\":0.25},\n{\"key\":\"a,\\\"b\\\"\\\\x0a\\\\xff\",\"n\":null}\n]\n");
    }

    void bitTreeMatchesASet()
    {
        std::mt19937 random(1);
        for (const std::size_t size : {1, 64, 65, 5000, 300'000}) {
            BitTree tree(size);
            std::set<std::size_t> members;
            for (int step = 0; step < 4000; ++step) {
                const std::size_t position = random() % size;
                const auto above = members.upper_bound(position);
                const std::size_t expected = above == members.begin() ? BitTree::none : *std::prev(above);
                QCOMPARE(tree.atOrBelow(position), expected);
                if (expected != BitTree::none && random() % 2 == 0) {
                    tree.erase(expected);
                    members.erase(expected);
                } else {
                    tree.insert(position);
                    members.insert(position);
                }
            }
        }
    }

    void failedWriteLeavesTheOldFileWhole()
    {
        const Scratch scratch;
        const QString path = scratch.write("chart.png", "old");
        rlimit usual{};
        getrlimit(RLIMIT_FSIZE, &usual);
        const rlimit tiny{10, usual.rlim_max};
        std::signal(SIGXFSZ, SIG_IGN);
        setrlimit(RLIMIT_FSIZE, &tiny);
        const QString error =
            errorOf<WriteError>([&] { writeFileAtomically(path.toStdString(), std::string(100, 'x')); });
        setrlimit(RLIMIT_FSIZE, &usual);
        VERIFY_CONTAINS(error, "chart.png: File too large");
        QCOMPARE(contentOf(path), "old");
        QCOMPARE(QDir(scratch.path()).entryList(QDir::Files | QDir::Hidden), QStringList{"chart.png"});
        writeFileAtomically(path.toStdString(), "new");
        QCOMPARE(contentOf(path), "new");
    }

    void killedWriteLeavesNoDraft()
    {
        const Scratch scratch;
        const QString path = scratch.write("chart.png", "old");
        const bool hasUnnamedFiles = Descriptor(open(qPrintable(scratch.path()), O_TMPFILE | O_WRONLY, 0600)).isOpen();
        for (const int signal : {SIGINT, hasUnnamedFiles ? SIGKILL : SIGTERM}) {
            const auto writeAndDie = [&] {
                AtomicFile file(path.toStdString());
                file.write("new");
                std::raise(signal);
            };
            QCOMPARE(signalThatEnds(writeAndDie), signal);
            QCOMPARE(QDir(scratch.path()).entryList(QDir::Files | QDir::Hidden), QStringList{"chart.png"});
            QCOMPARE(contentOf(path), "old");
        }
    }

    void namedDraftGoesWithASignalUnlessThatIsIgnored()
    {
        const Scratch scratch;
        const QString draft = scratch.write("draft", "");
        const QString released = scratch.write("released", "");
        const auto underNohup = [&](int signal) {
            return signalThatEnds([&] {
                std::signal(SIGHUP, SIG_IGN);
                const RemovedOnSignal guard(draft.toStdString());
                std::make_optional<RemovedOnSignal>(released.toStdString()).reset();
                std::raise(signal);
            });
        };
        QCOMPARE(underNohup(SIGHUP), 0);
        QVERIFY(QFile::exists(draft));
        QCOMPARE(underNohup(SIGTERM), SIGTERM);
        QVERIFY(!QFile::exists(draft));
        QVERIFY(QFile::exists(released));
    }

    void overwritingKeepsTheMode()
    {
        const Scratch scratch;
        const std::string path = scratch.filePath("shared.csv").toStdString();
        const auto modeAfterWriting = [&] {
            const mode_t usual = umask(027);
            writeFileAtomically(path, "new");
            umask(usual);
            struct stat status = {};
            stat(path.c_str(), &status);
            return status.st_mode & 0777U;
        };
        QCOMPARE(modeAfterWriting(), 0640U);
        for (const mode_t mode : {0666U, 0600U, 0775U}) {
            chmod(path.c_str(), mode);
            QCOMPARE(modeAfterWriting(), mode);
        }
    }
};

QTEST_GUILESS_MAIN(TestCore)
#include "tst_core.moc"
