#include "engine/core/hashing.h"
#include "tests/support/programs.h"
#include "tests/support/redis_server.h"

using namespace cachescope;
using namespace cachescope::test;

namespace {

/// Reads the monitor's line after each command, since unread output would take the keys' memory in the server.
struct MonitoredClient
{
    Client& client;
    Client& monitor;
    QByteArray capture = {};

    QByteArray send(const QString& command)
    {
        QByteArray reply = client.send(command);
        capture += monitor.line();
        return reply;
    }
};

/// An application that stores what it misses, in each of the ways that Redis has. The server keeps a key for up to a
/// millisecond past its TTL, so the TTLs here are much longer than that.
void work(Client& client)
{
    SeededRandom random(1);
    for (int step = 0; step < 30'000; ++step) {
        const std::uint64_t number = random.below(1 + random.below(600));
        const QString key = QString("k%1").arg(number);
        const QString ttl = QString::number(150 + 80 * (number % 7));
        const std::uint64_t draw = random.below(100);
        if (step == 20'000)
            client.send("FLUSHDB");
        else if (draw < 5)
            client.send((draw < 3 ? "DEL " : "UNLINK ") + key);
        else if (draw < 8)
            client.send(
                std::array<QString, 3>{"PEXPIRE %1 400 GT", "PERSIST %1", "SET %1 v XX KEEPTTL"}.at(draw - 5).arg(key));
        else if (client.send((draw < 12 ? "GETEX %1 PX 300" : QString("GET %1")).arg(key)).isEmpty())
            client.send(std::array<QString, 3>{"SET %1 v PX %2", "PSETEX %1 %2 v", "SET %1 v NX PX %2"}
                            .at(number % 3)
                            .arg(key, ttl));
        if (step % 100 == 0)
            QTest::qSleep(15);
    }
}

} // namespace

class TestRedis : public QObject
{
    Q_OBJECT

private slots:
    void matchesTheServersOwnCount()
    {
        Server server;
        if (!server.isInstalled())
            QSKIP("redis-server is not installed");
        Client monitor;
        Client client;
        QVERIFY(monitor.connectTo(server.socket()) && client.connectTo(server.socket()));
        QCOMPARE(monitor.send("MONITOR"), "+OK\r\n");
        work(client);
        const QString stats = client.send("INFO stats");
        QByteArray capture;
        for (QByteArray line = monitor.line(); !line.isEmpty() && !line.contains("INFO"); line = monitor.line())
            capture += line;

        const double hits = numberAfter(stats, "keyspace_hits:");
        const double reads = hits + numberAfter(stats, "keyspace_misses:");
        QVERIFY(numberAfter(stats, "expired_keys:") > 500);
        for (const char* options : {"--key-value", "--no-fill"}) {
            const Run counted = cli(QString("mrc - --capacity 1000 --json ") + options, capture);
            QVERIFY2(!counted.errors.contains("warning"), qPrintable(counted.errors));
            QCOMPARE(numberAfter(counted.output, "\"accesses\": ?"), reads);
            const double rate = 1 - numberAfter(counted.output, "\"misses\": ?") / reads;
            qInfo("the server hit %.3f%%, and %s gives %.3f%%", 100 * hits / reads, options, 100 * rate);
            QVERIFY(std::abs(rate - hits / reads) < 0.005);
        }
        const Run plain = cli("mrc - --capacity 1000 --json", capture);
        QVERIFY(1 - numberAfter(plain.output, "\"miss_rate\": ?") > hits / reads + 0.05);
        VERIFY_CONTAINS(plain.errors, "--key-value");
    }

    void evictsAsTheServerDoes_data()
    {
        QTest::addColumn<QString>("serverPolicy");
        QTest::addColumn<QString>("policy");
        QTest::newRow("LRU") << "allkeys-lru"
                             << "redis-lru";
        QTest::newRow("LFU") << "allkeys-lfu"
                             << "redis-lfu";
    }

    void evictsAsTheServerDoes()
    {
        QFETCH(QString, serverPolicy);
        QFETCH(QString, policy);
        Server server;
        if (!server.isInstalled())
            QSKIP("redis-server is not installed");
        Client monitor;
        Client client;
        QVERIFY(monitor.connectTo(server.socket()) && client.connectTo(server.socket()));
        QCOMPARE(client.send("CONFIG SET maxmemory-policy " + serverPolicy), "+OK\r\n");
        // Room for about 500 of the 3,000 values. They are large, so that the clients' buffers matter little.
        const auto limit = static_cast<qint64>(numberAfter(client.send("INFO memory"), "used_memory:")) + 2'300'000;
        QCOMPARE(client.send(QString("CONFIG SET maxmemory %1").arg(limit)), "+OK\r\n");
        QCOMPARE(monitor.send("MONITOR"), "+OK\r\n");

        MonitoredClient app{client, monitor};
        constexpr int reads = 40'000;
        SeededRandom random(2);
        std::vector<int> keysHeld;
        for (int step = 0; step < reads; ++step) {
            const std::uint64_t number = random.below(1 + random.below(1 + random.below(3000)));
            if (app.send(QString("GETRANGE k%1 0 0").arg(number)).trimmed().isEmpty())
                app.send(QString("SETRANGE k%1 4000 v").arg(number));
            if (step >= reads / 4 && step % 500 == 0)
                keysHeld.push_back(app.send("DBSIZE").mid(1).trimmed().toInt());
            // The server's LRU clock counts seconds, so the run must last several.
            if (step % 100 == 0)
                QTest::qSleep(10);
        }
        const QString stats = client.send("INFO stats");
        const double misses = numberAfter(stats, "keyspace_misses:");
        const double evictions = numberAfter(stats, "evicted_keys:");
        QCOMPARE(numberAfter(stats, "keyspace_hits:") + misses, reads);
        QVERIFY2(evictions > reads / 5.0, qPrintable(stats));

        std::sort(keysHeld.begin(), keysHeld.end());
        const int capacity = keysHeld[keysHeld.size() / 2];
        const Run model =
            cli(QString("mrc - --key-value --json --policy %1 --capacity %2").arg(policy).arg(capacity), app.capture);
        QCOMPARE(numberAfter(model.output, "\"accesses\": ?"), reads);
        const double modelled = numberAfter(model.output, "\"misses\": ?");
        qInfo("with %d keys the server evicted %.0f and missed %.2f%%, and the model misses %.2f%%", capacity,
              evictions, 100 * misses / reads, 100 * modelled / reads);
        QVERIFY(numberAfter(model.output, "\"evicted\": ?") > modelled / 2);
        // Both draw their victims at random, so they differ by chance.
        QVERIFY(std::abs(modelled - misses) / reads < 0.015);
    }

    void eachCommandFollowsTheStore()
    {
        const QByteArray trace =
            "time_s,op,key,size,life\n0,set,a,10,5\n1,get,a,10,0\n1,get,b,20,0\n6,get,a,10,0\n7,get,b,20,0\n";
        const QString store = " - --ttl-column life --key-overhead 5 ";
        QCOMPARE(
            cli("mrc" + store + "--capacity 40B --latency 1ns,3ns", trace).output,
            "policy,capacity,accesses,misses,miss_rate,exact,missed_bytes,byte_miss_rate,capacity_unit,mean_access_ns,"
            "never_stored,expired,deleted,evicted\nlru,40,4,2,0.5,true,40,0.5,bytes,2,1,1,0,0\n");
        VERIFY_CONTAINS(cli("hot" + store + "--capacity 9 --ttl 2s --top 1", trace).output, "b,2,2");
        VERIFY_CONTAINS(cli("hot" + store + "--capacity 9 --ttl 1h --replace-ttls", trace).output, "a,2,0");
        VERIFY_CONTAINS(cli("advise" + store + "--hit-rate 0.5 --policy lru", trace).output, "lru,2,keys,verified");
        VERIFY_CONTAINS(cli("advise" + store + "--hit-rate 0.6", trace).errors,
                        "even with unlimited memory, only 50.00%");
        VERIFY_CONTAINS(cli("reuse" + store, trace).errors, "ignoring writes, deletes and expiry");
        QVERIFY(!cli("mrc" + store + "--policy all", trace).output.contains("belady"));
        for (const char* refused :
             {"--policy belady", "--capacity all", "--capacity 1KiB --bound", "--ttl 30", "--replace-ttls"})
            QCOMPARE(cli("mrc" + store + refused, trace).status, 2);
    }
};

QTEST_GUILESS_MAIN(TestRedis)
#include "tst_redis.moc"
