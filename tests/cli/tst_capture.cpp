// Captures a real redis-server of the test's own.

#include "engine/core/hashing.h"
#include "engine/features/stores/capture/secret_hash.h"
#include "engine/features/stores/capture/server_address.h"
#include "tests/support/programs.h"
#include "tests/support/redis_server.h"

#include <QStandardPaths>

#include <csignal>

using namespace cachescope;
using namespace cachescope::test;

namespace {

/// A server, a client of it, and a capture that runs beside them.
class Stage
{
public:
    explicit Stage(const QStringList& options = {})
        : server(options)
    {
        if (!server.isInstalled() || !client.connectTo(server.socket()))
            qFatal("redis-server did not start");
    }

    Run shell(const QString& line) const { return run("sh", {"-c", line}, {}, server.folder.path()); }

    /// Returns once the server is being monitored, or the capture has failed.
    void start(const QString& line = "exec cachescope-cli capture unix:socket -o c.cscap")
    {
        QFile::remove(server.folder.filePath("c.cscap"));
        capture.setWorkingDirectory(server.folder.path());
        capture.start("sh", {"-c", "PATH=" PROGRAM_DIR ":$PATH; " + line});
        if (!QTest::qWaitFor([&] { return !captured().isEmpty() || capture.state() == QProcess::NotRunning; }, 30'000))
            qFatal("the capture did not start");
    }

    /// As Ctrl+C does, once the capture has what `last` names. Gives its messages.
    QString stopAfter(const QByteArray& last)
    {
        if (!QTest::qWaitFor([&] { return captured().contains(last); }, 30'000))
            qFatal("the capture lacks %s", last.constData());
        ::kill(static_cast<pid_t>(capture.processId()), SIGINT);
        return messages();
    }

    QString messages()
    {
        capture.waitForFinished();
        return capture.readAllStandardError();
    }

    QByteArray captured() const { return contentOf(server.folder.filePath("c.cscap")); }

    /// Reads strings, hashes and keys that never exist, and stores what it misses. Gives its hit rate.
    double work(std::uint64_t seed)
    {
        constexpr int reads = 20'000;
        SeededRandom random(seed);
        int hits = 0;
        for (int step = 0; step < reads; ++step) {
            const std::uint64_t number = random.below(1 + random.below(1 + random.below(3000)));
            const QString key = QString("k%1").arg(number);
            const bool isHash = number % 4 == 1;
            const bool hit = client.send((isHash ? "HLEN " : "STRLEN ") + key) != ":0\r\n";
            hits += hit ? 1 : 0;
            for (int field = 0; !hit && isHash && field < 5; ++field)
                client.send(QString("HSET %1 f%2 %3").arg(key).arg(field).arg(QString(700, 'v')));
            if (!hit && !isHash && number % 10 != 0)
                client.send(QString("SET %1 %2").arg(key, QString(static_cast<int>(2000 + number % 7 * 500), 'v')));
            if (!hit)
                client.send("EXPIRE " + key + " 900");
            // The server's LRU clock counts seconds, so the run must last several.
            if (step % 50 == 0)
                QTest::qSleep(8);
        }
        return static_cast<double>(hits) / reads;
    }

    Server server;
    Client client;
    QProcess capture;
};

/// A command of the user guide, with this test's server and file.
QString commandInGuide(const QString& name)
{
    const QString guide = contentOf(SOURCE_DIR "/docs/user-guide.md");
    return QRegularExpression("cachescope-cli " + name + " [^\\n`]*cache\\.cscap[^\\n`]*")
        .match(guide)
        .captured()
        .replace("cache.example:6379", "unix:socket")
        .replace("cache.cscap", "c.cscap");
}

} // namespace

class TestCapture : public QObject
{
    Q_OBJECT

private slots:
    void initTestCase()
    {
        if (QStandardPaths::findExecutable("redis-server").isEmpty())
            QSKIP("redis-server is not installed");
    }

    void theGuidesSizeHoldsOnTheServer()
    {
        const auto withLimit = [](const QString& bytes) {
            return QStringList{"--maxmemory", bytes, "--maxmemory-policy", "volatile-lru"};
        };
        const auto pinKeys = [](Stage& stage) {
            for (int key = 0; key < 200; ++key)
                stage.client.send(QString("SETRANGE pinned%1 3000 v").arg(key));
        };
        Stage before(withLimit("4mb"));
        pinKeys(before);
        before.start("exec " + commandInGuide("capture"));
        const double captured = before.work(1);
        before.client.send("DEL end");
        VERIFY_CONTAINS(before.stopAfter("\"end\""), "was stopped, with 20,000 reads");
        QCOMPARE(before.capture.exitCode(), 0);
        const QString stats = before.client.send("INFO stats");
        QVERIFY(numberAfter(stats, "evicted_keys:") > 2000);
        QCOMPARE(numberAfter(stats, "keyspace_hits:") + numberAfter(stats, "keyspace_misses:"), 20'000);

        const double target = captured + 0.05;
        const Run advice = before.shell(commandInGuide("advise").replace("90%", QString::number(target)));
        qInfo("%s%s", qPrintable(advice.errors), qPrintable(advice.output));
        VERIFY_CONTAINS(advice.errors.section('\n', 0, 0),
                        QString("Your server hit %1% with 4 MiB; the model gives").arg(100 * captured, 0, 'f', 1));
        const QStringList row = advice.output.section('\n', 1, 1).split(',');
        QCOMPARE(row.at(0), "redis-lru:volatile=1");
        Stage after(withLimit(row.at(4)));
        pinKeys(after);
        const double real = after.work(1);
        // Both draw their victims at random, and the server's clock depends on the machine's load.
        QVERIFY2(std::abs(real - target) < 0.025, qPrintable(QString("%1 for %2").arg(real).arg(target)));
    }

    void aWarmServerWarmsTheModelAndTellsWhichKeysExist()
    {
        Stage stage;
        stage.client.send("SETRANGE old 5000 v");
        stage.start();
        for (int round = 0; round < 30; ++round) {
            stage.client.send("MGET old nowhere");
            stage.client.send("EXISTS old");
            QTest::qSleep(80);
        }
        VERIFY_CONTAINS(stage.stopAfter(" -lpmt- "), "not empty at the start");
        QVERIFY(stage.captured().contains(" -la-t- 0 0 0 0 0 \"nowhere\""));
        const Run curve = stage.shell("cachescope-cli mrc c.cscap --capacity 4KiB,8KiB --json");
        VERIFY_CONTAINS(curve.output, "redis-basic");
        QCOMPARE(numberAfter(curve.output, "\"miss_rate\": ?"), 1);
        QVERIFY(std::abs(numberAfter(curve.output.mid(curve.output.indexOf('}')), "\"miss_rate\": ?") - 1.0 / 3)
                < 0.03);
    }

    void keepsNoSecret()
    {
        Stage stage({"--requirepass", "hunter2"});
        stage.client.send("AUTH hunter2");
        for (const auto& [line, message] :
             {std::pair{"cachescope-cli capture unix:socket", "wants a password; put it in REDISCLI_AUTH"},
              {"REDISCLI_AUTH=hunter3 cachescope-cli capture unix:socket", "refuses the password"},
              {"cachescope-cli capture unix://:hunter2@socket", "does not belong in the address"}}) {
            const Run refused = stage.shell(line + QString(" -o c.cscap"));
            VERIFY_CONTAINS(refused.errors, message);
            QVERIFY(refused.status != 0 && !refused.errors.contains("hunter")
                    && !QFile::exists(stage.server.folder.filePath("c.cscap")));
        }
        stage.start("REDISCLI_AUTH=hunter2 exec cachescope-cli capture unix:socket -o c.cscap --hash-keys");
        for (const char* command : {"SET secret1 secret2", "SADD secret3 secret4", "HSET secret5 secret6 secret7",
                                    "AUTH hunter2", "SWAPDB 1 2", "GET secret1", "FLUSHALL"})
            stage.client.send(command);
        const QString messages = stage.stopAfter(" -f--t- ");
        VERIFY_CONTAINS(messages, "not understood, and are left out: swapdb (1)");
        QVERIFY(!(messages + stage.captured()).contains(QRegularExpression("secret|hunter")));
        VERIFY_CONTAINS(stage.shell("cachescope-cli mrc c.cscap --capacity 1MiB").output, ",1,0,0,true,");
        VERIFY_CONTAINS(stage.shell("stat -c %a c.cscap").output, "600");
    }

    void sendsOnlyCommandsThatChangeNothingAndFewOfThem()
    {
        Stage stage;
        stage.start("exec cachescope-cli capture unix:socket -o c.cscap --for 2s --probes 50");
        for (int key = 0; key < 1000; ++key)
            stage.client.send(QString("GET k%1").arg(key));
        VERIFY_CONTAINS(stage.messages(), "reached its time limit");
        const QString stats = stage.client.send("INFO commandstats");
        QVERIFY(!stats.contains(
            QRegularExpression(R"(cmdstat_(?!get:|info:|ping:|monitor:|config(\|get)?:|memory(\|usage)?:))")));
        const double probes = numberAfter(stats, R"(cmdstat_memory\S*:calls=)");
        QVERIFY(probes > 0 && probes <= 110);
    }

    void saysWhatTheServerRefuses_data()
    {
        QTest::addColumn<QString>("options");
        QTest::addColumn<QString>("message");
        QTest::newRow("CONFIG") << "--rename-command CONFIG other"
                                << "refuses CONFIG (ERR unknown command";
        QTest::newRow("MEMORY") << "--rename-command MEMORY other"
                                << "so sizes are estimates";
        QTest::newRow("INFO") << "--rename-command INFO other"
                              << "its policy, limit and hit rate are not known";
    }

    void saysWhatTheServerRefuses()
    {
        QFETCH(QString, options);
        QFETCH(QString, message);
        Stage stage(options.split(' '));
        stage.start("exec cachescope-cli capture unix:socket -o c.cscap --for 1s");
        stage.client.send("SET a 1");
        stage.client.send("GET a");
        VERIFY_CONTAINS(stage.messages(), message);
        const Run advice = stage.shell("cachescope-cli advise c.cscap --hit-rate 0.5");
        VERIFY_CONTAINS(advice.errors, message);
        QCOMPARE(advice.output.contains(",unverified,"), options.contains("INFO"));
    }

    void endsWellWhereItCannotGoOn()
    {
        Stage refusing({"--rename-command", "MONITOR", "other"});
        VERIFY_CONTAINS(refusing.shell("cachescope-cli capture unix:socket -o c.cscap").errors, "refuses MONITOR");
        VERIFY_CONTAINS(refusing.shell("cachescope-cli capture unix:absent -o c.cscap").errors,
                        "absent: cannot connect");

        Stage stage;
        stage.start("exec cachescope-cli capture unix:socket -o c.cscap --max-size 5KiB");
        for (int key = 0; key < 100; ++key)
            stage.client.send("GET a");
        VERIFY_CONTAINS(stage.messages(), "reached its size limit");
        stage.start();
        stage.client.send("GET kept");
        QTRY_VERIFY(stage.captured().contains("kept"));
        stage.server.kill();
        VERIFY_CONTAINS(stage.messages(), "warning: c.cscap: the connection was lost");
        VERIFY_CONTAINS(stage.shell("cachescope-cli info c.cscap --json").output, "\"accesses\": 1,");
    }

    /// The fixture must never be regenerated: it stands for the files that users have.
    void opensVersionOneAndDoubtsAModelThatDiffers()
    {
        QByteArray stored = contentOf(SOURCE_DIR "/tests/fixtures/version-1.cscap");
        const Run advice = cli("advise - --hit-rate 0.5 --strict", stored);
        VERIFY_CONTAINS(advice.errors, "Your server hit 65.9% with 50 MiB; the model gives 65.9%.");
        VERIFY_CONTAINS(advice.output,
                        QRegularExpression(R"(\nredis-lfu:volatile=1,1\d{4},bytes,verified,131\d{4}\n)"));

        const Run doubted = cli("advise - --hit-rate 0.5",
                                QByteArray(stored).replace(R"("hits":60,"misses":31)", R"("hits":50,"misses":41)"));
        VERIFY_CONTAINS(doubted.errors, "so do not rely on the sizes here");
        VERIFY_CONTAINS(doubted.output, ",unverified,");
        VERIFY_CONTAINS(cli("advise - --hit-rate 0.1 --no-fill", stored).errors, "is not checked against your server");
        VERIFY_CONTAINS(cli("info -", QByteArray(stored).replace("\"hits\"", "\"hats\"")).errors,
                        "first line is damaged");
        VERIFY_CONTAINS(cli("info -", stored.replace("capture 1", "capture 2")).errors, "a newer CacheScope");
    }

    void readsAddresses()
    {
        const auto nameOf = [](const char* text) {
            const ServerAddress address = ServerAddress::parse(text);
            return QString::fromStdString(address.user + ' ' + address.name());
        };
        QCOMPARE(nameOf("unix:///run/a@b.sock"), " /run/a@b.sock");
        QCOMPARE(nameOf("[2001:db8::1]:7000"), " [2001:db8::1]:7000");
        QCOMPARE(nameOf("redis://reader@cache.example/3"), "reader cache.example:6379");
        VERIFY_CONTAINS(errorOf<UsageError>([&] { nameOf("rediss://cache.example"); }), "does not speak TLS");
        for (const char* bad : {"", "cache.example", "a:0", "a:70000", "unix:", "http://a:1", "redis://a/x",
                                "redis://u:pw@a", "redis://a?password=pw"})
            QVERIFY2(!errorOf<UsageError>([&] { nameOf(bad); }).isEmpty(), bad);
    }

    void hashesAsTheSipHashPaperDoes()
    {
        std::string message;
        for (char byte = 0; byte < 15; ++byte)
            message += byte;
        QCOMPARE(SecretHash({0x0706050403020100U, 0x0f0e0d0c0b0a0908U})(message), 0xa129ca6149be45e5U);
        QVERIFY(SecretHash()(message) != SecretHash()(message));
    }
};

QTEST_GUILESS_MAIN(TestCapture)
#include "tst_capture.moc"
