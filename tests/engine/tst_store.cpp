#include "engine/curves/simulation.h"
#include "engine/features/stores/simulation/miss_causes.h"
#include "engine/features/stores/simulation/unlimited_store.h"
#include "engine/reading/trace/reading_rules.h"
#include "tests/support/naive_store.h"

using namespace cachescope;
using namespace cachescope::test;
using namespace std::chrono_literals;

namespace {

ReadOptions asStore(StoreRules rules = {})
{
    ReadOptions options;
    options.playback = storePlayback(rules);
    return options;
}

/// As naive::storeOutcomes() words them.
QString outcomesOf(const Excerpt& excerpt, const Policy& policy = lruPolicy(), Capacity capacity = {100})
{
    Simulation simulation(excerpt, policy, capacity, {});
    QString outcomes;
    for (std::uint64_t read = excerpt.countFrom; read < excerpt.range.end; ++read) {
        const MissCauses before = simulation.causes();
        char outcome = simulation.tallyTo(read + 1).misses.count == 0 ? 'h' : '?';
        for (const MissCause cause : allMissCauses)
            outcome = simulation.causes()[indexOf(cause)] == before[indexOf(cause)] ? outcome
                                                                                    : "nxde"[static_cast<int>(cause)];
        outcomes += outcome;
    }
    return outcomes;
}

/// From "0 SET a 1; 2.5 @1 GET a", where each command has its second, and perhaps its database.
std::string monitorLog(const QString& script)
{
    QString text = "OK\n";
    for (const QString& command : script.split("; ")) {
        QStringList words = command.split(' ');
        const double time = 1'700'000'000 + words.takeFirst().toDouble();
        const QString database = words.front().startsWith('@') ? words.takeFirst().mid(1) : "0";
        text += QString("%1 [%2 unix:/run/r.sock] \"%3\"\n").arg(time, 0, 'f', 6).arg(database, words.join("\" \""));
    }
    return text.toStdString();
}

QString remarksOf(const std::string& text, const ReadOptions& options)
{
    const auto trace = traceOf(text, options);
    QStringList remarks;
    for (const auto* list : {&trace->info().warnings, &trace->info().notes}) {
        for (const std::string& remark : *list)
            remarks.append(remark.c_str());
    }
    return remarks.join('\n');
}

template <typename T>
std::string bytesOf(T value)
{
    return {reinterpret_cast<const char*>(&value), sizeof value};
}

} // namespace

class TestStore : public QObject
{
    Q_OBJECT

private slots:
    void matchesItsNaiveVersion_data()
    {
        QTest::addColumn<int>("unused");
        for (const Policy& policy : naive::policiesAndVariants({Unit::Items, storePlayback()}))
            QTest::newRow(policy.name().c_str()) << 0;
    }

    void matchesItsNaiveVersion()
    {
        const Policy policy = policyNamed(QTest::currentDataTag());
        // What is drawn depends on the order in which keys left, which is open for those that expire together.
        const bool expires = !policy.kind().usesSeed;
        // The naive version of a server's policy has no clock. All of its requests are then within a second.
        const bool hasClock = policy.kind().family != PolicyFamily::Server;
        for (unsigned seed = 1; seed <= 4; ++seed) {
            auto requests = naive::mixedRequests(seed, 900, 14 * std::uint64_t{seed}, expires);
            for (naive::StoreRequest& request : requests)
                request.time = hasClock ? request.time : 0;
            const std::int64_t usual = expires && seed % 2 == 0 ? 25 : 0;
            const bool fills = seed != 3;
            ReadOptions options = asStore({.fills = fills});
            if (usual > 0)
                options.playback = storePlayback({std::chrono::seconds(usual), true, fills});
            options.columns.time = hasClock ? "" : "none";
            const Excerpt excerpt = excerptOf(naive::storeTable(requests, 30), options);
            for (const Capacity capacity :
                 {Capacity{1}, {2}, {3}, {7}, {12}, {30, Unit::Bytes}, {140, Unit::Bytes}, {320, Unit::Bytes}}) {
                if (!Circumstances{capacity.unit, storePlayback()}.allow(policy)
                    || (capacity.unit == Unit::Items && capacity.amount > excerpt.trace->keyCount()))
                    continue;
                naive::Cache cache{capacity.amount};
                cache.size = [](std::uint64_t key) { return sizeOfKey(key, 30); };
                cache.weight = capacity.unit == Unit::Bytes ? cache.size : cache.weight;
                QCOMPARE(outcomesOf(excerpt, policy, capacity),
                         naive::storeOutcomes(policy.name(), requests, cache, usual, fills).c_str());
            }
        }
    }

    void evictsNothingAtThePeakOfLiveData_data() { matchesItsNaiveVersion_data(); }

    void evictsNothingAtThePeakOfLiveData()
    {
        const Policy policy = policyNamed(QTest::currentDataTag());
        const Excerpt excerpt =
            excerptOf(naive::storeTable(naive::mixedRequests(5, 20'000, 900, true), 30), asStore({40s, true}));
        const Totals reads{
            .all = {excerpt.accesses, UINT64_MAX}, .firstUses = {}, .footprint = {}, .sampling = Sampling()};
        const UnlimitedMemory unlimited = unlimitedStoreOf(excerpt, {40s, true}, reads, true, {});
        QVERIFY(unlimited.totals.footprint.count < excerpt.trace->keyCount() / 2);
        const auto isLower = [](auto one, auto other) { return one.high < other.high; };
        QCOMPARE(std::ranges::max(unlimited.live.bytes.bins, isLower).high, unlimited.totals.footprint.bytes);
        for (const Unit unit : {Unit::Items, Unit::Bytes}) {
            if (!Circumstances{unit, storePlayback()}.allow(policy))
                continue;
            const MissCurve::Point floor = unlimited.totals.floor(unit, policy.timesLargest());
            QCOMPARE(simulate(excerpt, policy, {floor.capacity, unit}), floor.misses);
            QVERIFY(simulate(excerpt, policy, {floor.capacity / 3, unit}).count > floor.misses.count);
        }
    }

    void followsRedis_data()
    {
        QTest::addColumn<QString>("script");
        QTest::addColumn<QString>("outcomes");
        const auto row = [](const char* name, const char* script, const char* outcomes) {
            QTest::newRow(name) << script << outcomes;
        };
        row("EX ends at its deadline", "0 SET a 1 ex 2; 1.999 GET a; 2 GET a", "hx");
        row("PX", "0 SET a 1 PX 1500; 1 GET a; 1.6 GET a", "hx");
        row("EXAT and PXAT", "0 SET a 1 EXAT 1700000003; 0 SET b 1 PXAT 1700000001500; 2 MGET a b; 4 GET a", "hxx");
        row("a time that has passed", "5 SET a 1; 5 SET a 1 EXAT 1700000001; 5 GET a", "d");
        row("a refused TTL", "0 SET a 1 EX 0; 0 SETEX b -4 1; 0 SET c 1 EX soon; 0 MGET a b c", "nnn");
        row("SET drops a TTL", "0 SETEX a 2 1; 1 SET a 2; 9 GET a", "h");
        row("KEEPTTL", "0 PSETEX a 2000 1; 1 SET a 2 KEEPTTL; 1 GET a; 2 GET a", "hx");
        row("NX", "0 SET a 1 EX 2 NX; 1 SET a 1 NX EX 9; 1 SETNX a 1; 3 GET a; 3 SETNX a 1; 30 GET a", "xh");
        row("XX", "0 SET a 1 XX; 0 GET a; 0 SET a 1; 0 SET a 1 XX EX 1; 2 GET a", "nx");
        row("SET GET and GETSET", "0 SET a 1 GET EX 1; 0 GETSET a 2; 5 GET a", "nhh");
        row("GETEX", "0 SET a 1 EX 2; 1 GETEX a EX 5; 5 GETEX a; 5 GETEX a PERSIST; 99 GETEX a PX 1; 100 GET a",
            "hhhhx");
        row("GETDEL", "0 SET a 1; 0 GETDEL a; 0 GET a", "hd");
        row("EXPIRE needs the key", "0 EXPIRE a 1; 0 GET a; 0 SET a 1 EX 1; 2 EXPIRE a 9; 3 GET a", "nx");
        row("EXPIREAT", "0 MSET a 1 b 1; 0 EXPIREAT a 1700000002; 0 PEXPIREAT b 1700000004000; 3 MGET a b", "xh");
        row("EXPIRE below 1 deletes", "0 MSET a 1 b 1; 0 EXPIRE a 0; 0 PEXPIRE b -5; 0 MGET a b", "dd");
        row("EXPIRE NX and XX", "0 MSET a 1 b 1; 0 EXPIRE a 1 XX; 0 EXPIRE b 1 NX; 0 EXPIRE b 9 NX; 2 MGET a b", "hx");
        row("GT", "0 SET a 1; 0 EXPIRE a 1 GT; 0 SETEX b 3 1; 0 EXPIRE b 1 GT; 2 MGET a b; 2 EXPIRE b 5 GT; 6 GET b",
            "hhh");
        row("LT", "0 MSET a 1 c 1; 0 EXPIRE a 1 LT; 0 SETEX b 1 1; 0 EXPIRE b 9 LT; 0 EXPIRE c 1 XX LT; 2 MGET a b c",
            "xxh");
        row("PERSIST", "0 SETEX a 2 1; 1 PERSIST a; 9 GET a", "h");
        row("UNLINK", "0 MSET a 1 b 1 c 1; 0 unlink a c z; 0 MGET a b c z", "dhdn");
        row("FLUSHDB", "0 SET a 1; 0 @2 SET a 1; 0 @2 FLUSHDB ASYNC; 0 GET a; 0 @2 GET a; 0 FLUSHDB; 0 GET a", "hdd");
        row("FLUSHALL", "0 SET a 1; 0 @2 SET a 1; 0 @5 FLUSHALL; 0 GET a; 0 @2 GET a; 0 SET a 1; 0 GET a", "ddh");
        row("writes that keep a TTL", "0 SETEX a 2 1; 1 INCR a; 1 APPEND a 1; 2 GET a; 3 INCR a; 99 GET a", "xh");
        row("a hash", "0 HSET h f 1; 0 EXPIRE h 2; 1 HSET h g 1; 1 HGET h f; 2 HGETALL h", "hx");
        row("removals make no key", "0 HDEL h f; 0 LPOP l; 0 HGET h f; 0 LLEN l", "nn");
        row("RENAME", "0 SET a 1; 0 RENAME a b; 0 MGET a b", "dh");
        row("RENAME carries the TTL", "0 SETEX a 2 1; 1 RENAME a b; 1 GET b; 2 GET b; 3 RENAME b c; 3 GET c", "hxn");
        row("RENAMENX", "0 MSET a 1 b 1; 0 RENAMENX a b; 0 GET a; 0 RENAMENX a c; 0 MGET a c; 0 RENAME c c; 0 GET c",
            "hdhh");
        row("COPY", "0 SETEX a 2 1; 0 SET c 1; 0 COPY a b; 0 COPY a c; 0 COPY z y; 3 MGET b c y", "hhnxhn");
        row("COPY's options", "0 SETEX a 2 1; 0 SET b 1; 0 COPY a b REPLACE; 0 COPY a a DB 3; 1 @3 GET a; 3 GET b",
            "hhhx");
        row("MOVE", "0 SET a 1; 0 MOVE a 2; 0 GET a; 0 @2 GET a", "dh");
        row("stored results",
            "0 SADD a 1; 0 SUNIONSTORE u a z; 0 ZINTERSTORE v 1 a WEIGHTS 2; 0 BITOP NOT w a; 0 SORT a STORE x; 0 MGET "
            "u v w x",
            "hnhhhhhhh");
        row("counted keys",
            "0 SADD a 1; 0 SINTERCARD 2 a z LIMIT 1; 0 ZUNION 1 a WITHSCORES; 0 LMPOP 1 l LEFT; 0 GET l", "hnhn");
        row("streams", "0 XADD s * f 1; 0 XREAD COUNT 2 STREAMS s t 0 0; 0 XREADGROUP GROUP g streams STREAMS s >",
            "hnh");
        row("a clock that steps back", "9 SETEX a 2 1; 1 SETEX b 2 1; 2 GET a; 10 GET b; 11 MGET a b", "hhxx");
    }

    void followsRedis()
    {
        QFETCH(QString, script);
        QTEST(outcomesOf(excerptOf(monitorLog(script), asStore({.fills = false}))), "outcomes");
    }

    void aFillDoesNotBlockTheWriteThatFollowsIt()
    {
        QCOMPARE(outcomesOf(excerptOf(monitorLog("0 GET a; 0 SET a 1 NX EX 2; 1 GET a; 3 GET a; 4 GET a; 5 GET a"),
                                      asStore())),
                 "nhxhx");
    }

    void aRefillIsOneUse()
    {
        const auto outcomes = [](const char* policy, const char* script) {
            return outcomesOf(excerptOf(monitorLog(script), asStore()), policyNamed(policy));
        };
        QCOMPARE(outcomes("lru:admit=second-use", "0 GET a; 0 HSET a f 1; 1 HSET a g 1; 2 GET a; 3 GET a"), "nnh");
        QCOMPARE(outcomes("lru:admit=second-use", "0 GET a; 1.1 SET a 1; 2 GET a"), "nh");
        QCOMPARE(outcomes("lru:admit=second-use", "0 GET a; 0 DEL a; 0 SET a 1; 2 GET a"), "nh");
        const Excerpt excerpt =
            excerptOf(monitorLog("0 GET a; 0 SET a 1; 0 EXPIRE a 9; 5 SET a 1; 6 GET a"), asStore());
        Simulation simulation(excerpt, lruPolicy(), {1}, {});
        simulation.tallyTo(excerpt.range.end);
        QCOMPARE(simulation.written().value_or(Tally()).count, 2U);
    }

    void keysThatMayNotExistAreNotFilled()
    {
        const std::string log = monitorLog("0 TTL a; 0 EXISTS a; 0 SET a 1; 0 GET a; 0 GET z; 0 GET z");
        QCOMPARE(outcomesOf(excerptOf(log, asStore())), "nnhnh");
        VERIFY_CONTAINS(remarksOf(log, asStore()), "set 'unwritten' to 'absent', which takes up to 20 points");
        const ReadOptions absent = asStore({.unwrittenAreAbsent = true});
        QCOMPARE(outcomesOf(excerptOf(log, absent)), "nnhnn");
        QCOMPARE(outcomesOf(excerptOf(monitorLog("0 GET z; 0 GET z"), absent)), "nh");
    }

    void aServersPolicySparesWhatItMayNotEvict()
    {
        const auto outcomes = [](const char* policy, const char* script) {
            return outcomesOf(excerptOf(monitorLog(script), asStore({.fills = false})), policyNamed(policy), {2});
        };
        const char* mixed = "0 SET a 1; 2 SETEX b 99 1; 4 SETEX c 99 1; 5 MGET a b c; 6 PERSIST c; 7 SET d 1; 8 MGET c "
                            "d; 9 EXPIRE a 99; 9 SET d 1; 9 MGET a d";
        for (const char* policy : {"redis-lru:volatile=1", "redis-lfu:volatile=1", "redis-basic:rule=volatile-random"})
            QCOMPARE(outcomes(policy, mixed), "hehhneh");
        QCOMPARE(outcomesOf(excerptOf(monitorLog("0 HLEN a; 0 HSET a f 1; 2 SETEX b 9 1; 2 MGET a"), asStore()),
                            policyNamed("redis-lru:volatile=1"), {1}),
                 "nh");
        QCOMPARE(outcomes("redis-basic", mixed), "hhnnnhn");
        QCOMPARE(
            outcomes("redis-basic:rule=volatile-ttl", "0 SETEX a 90 1; 0 SETEX b 50 1; 2 GET b; 2 SET c 1; 3 MGET a b"),
            "hhe");
    }

    void followsMemcached()
    {
        const auto outcomes = [](const QString& rows) {
            return outcomesOf(excerptOf("time_s,op,key,ttl\n" + QString(rows).replace(' ', '\n').toStdString(),
                                        asStore({.fills = false})));
        };
        QCOMPARE(outcomes("0,add,a,5 4,add,a,5 4,get,a,0 6,get,a,0 6,add,a,5 7,get,a,0"), "hxh");
        QCOMPARE(outcomes("0,cas,a,5 0,replace,a,5 0,append,a,0 0,incr,a,0 1,get,a,0"), "n");
        QCOMPARE(outcomes("0,set,a,5 1,prepend,a,0 2,decr,a,0 6,get,a,0 7,set,a,1 7,cas,a,9 9,get,a,0"), "xh");
    }

    void aCollectionWeighsItsDistinctMembers()
    {
        const auto sizeOf = [](const QString& script, bool asServer = false) {
            ReadOptions options = asStore();
            options.sizesAsServer = asServer;
            return traceOf(monitorLog(script + "; 9 GET k"), options)->info().counts.footprint.count();
        };
        QCOMPARE(sizeOf("0 HSET k a 12 b 1; 0 HSET k a 123; 0 HDEL k b; 0 HSET k c 1"), 1U + 4 + 2);
        QCOMPARE(sizeOf("0 ZADD k NX CH 1.5 aa 2 bb; 0 ZINCRBY k 1 aa"), 1U + 4);
        QCOMPARE(sizeOf("0 RPUSH k aa bb; 0 LPOP k; 0 RPUSH k cc; 0 LTRIM k 0 0; 0 LPUSH k dd"), 1U + 4);
        QCOMPARE(sizeOf("0 SADD k aa; 0 DEL k; 0 SADD k bb; 0 EXPIRE k 1; 2 SADD k cc"), 1U + 2);
        QCOMPARE(sizeOf("0 SADD j aaa; 0 RENAME j k"), 2U * 4);
        // An entry, its bucket, the key, the value's header, and 1,006 bytes in a class of 1,024.
        QCOMPARE(sizeOf("0 SET k " + QString(1000, 'v'), true), 32U + 12 + 8 + 16 + 1024);
        QCOMPARE(sizeOf("0 SETEX k 5 " + QString(1020, 'v'), true), 32U + 12 + 8 + 16 + 1280 + 44);
    }

    void namesTheCommandsThatItDoesNotUnderstand()
    {
        VERIFY_CONTAINS(remarksOf(monitorLog("0 PING; 0 BF.ADD f 1; 0 BF.ADD f 2; 0 SWAPDB 0 1; 0 GET a"), asStore()),
                        "not understood, and are left out: bf.add (2), swapdb (1)");
    }

    void anEvictedKeyKeepsItsDeadline()
    {
        const std::string log = monitorLog("0 SETEX a 2 1; 0 SET b 1; 1 EXPIRE a 5; 3 GET a; 7 GET a");
        QCOMPARE(outcomesOf(excerptOf(log, asStore({.fills = false})), lruPolicy(), {1}), "ex");
    }

    void oneTtlCanReplaceAll()
    {
        const Excerpt excerpt =
            excerptOf(monitorLog("0 SETEX a 2 1; 0 SET b 1; 3 MGET a b; 6 MGET a b"), asStore({.fills = false}));
        QCOMPARE(outcomesOf(excerpt, lruPolicy().under(storePlayback({5s, true, false}))), "xhxx");
        QCOMPARE(outcomesOf(excerpt, lruPolicy().under(storePlayback({5s, false, false}))), "hhxx");
        QCOMPARE(outcomesOf(excerpt, lruPolicy().under(storePlayback({parseTtl("never"), false, false}))), "hhhh");
    }

    void redisTimesItsPoliciesByTheTrace()
    {
        // Within one second, the server cannot tell which key was used last.
        const auto outcomes = [](const char* policy, const char* script) {
            return outcomesOf(excerptOf(monitorLog(script), asStore({.fills = false})), policyNamed(policy), {2});
        };
        QCOMPARE(outcomes("redis-lru", "0 MSET a 1 b 1; 0.5 GET a; 0.6 SET c 1; 0.7 GET a"), "he");
        QCOMPARE(outcomes("redis-lru", "0 MSET a 1 b 1; 1.5 GET a; 1.6 SET c 1; 1.7 GET a"), "hh");
        QCOMPARE(outcomes("redis-lfu", "0 SET a 1; 0 GET a; 10 SET b 1; 10 SET c 1; 10 GET a"), "hh");
        QCOMPARE(outcomes("redis-lfu", "0 SET a 1; 0 GET a; 130 SET b 1; 130 SET c 1; 130 GET a"), "he");
        QCOMPARE(outcomes("redis-lfu:decay=0", "0 SET a 1; 0 GET a; 130 SET b 1; 130 SET c 1; 130 GET a"), "hh");
    }

    void sizesComeFromTheValuesWritten()
    {
        const std::string log = monitorLog(R"(0 SET a 12345; 0 SETEX bb 9 \x00\n\\x; 0 DEL gone; 0 MGET a bb unknown)");
        ReadOptions options = asStore();
        options.keyOverhead = Bytes(50);
        const auto trace = traceOf(log, options);
        QCOMPARE(trace->info().counts.distinct, 3U);
        QCOMPARE(trace->info().counts.footprint, Bytes(3 * 56));
        VERIFY_CONTAINS(remarksOf(log, options), "size of 1 of 3 keys; as a guess, each has the mean, 56 B");
        VERIFY_CONTAINS(remarksOf(monitorLog("0 APPEND l 1; 0 GET l"), options), "1 write gives only a part");
        QVERIFY(!traceOf(log)->info().isSized);
        QVERIFY(!traceOf(monitorLog("0 GET a"), asStore())->info().isSized);
    }

    void readsEachFormat_data()
    {
        QTest::addColumn<QByteArray>("text");
        QTest::newRow("Twitter") << QByteArray("0,a,1,9,7,set,5\n0,b,1,9,7,add,0\n4,a,1,9,7,get,0\n4,b,1,0,7,delete,"
                                               "0\n5,a,1,0,7,gets,0\n5,b,1,0,7,get,0\n");
        QTest::newRow("Meta") << QByteArray(
            "op_time,key,key_size,op,op_count,size,cache_hits,ttl\n0,a,1,SET,2,9,0,5\n0,b,1,SET_LEASE,1,9,0,0\n"
            "3,a,1,DELETE,0,0,0,0\n4,a,1,GET,1,9,1,0\n4,b,1,DELETE,1,0,0,0\n5,a,1,GET,1,0,0,0\n5,b,1,GET_LEASE,1,0,0,"
            "0\n");
        QTest::newRow("table") << QByteArray("time_ms;Op;Key;Size;TTL "
                                             "(ms)\n0;put;a;9;9000\n0;put;b;9;-1\n0;expire;a;;5000\n4000;get;a;;\n4000;"
                                             "del;b;;\n5000;get;a;;\n5000;get;b;;\n");
        QTest::newRow("JSON lines") << QByteArray(R"({"ts":"2024-01-01T00:00:00Z","op":"set","key":"a","ttl":"5s"}
{"ts":"2024-01-01T00:00:00Z","op":"set","key":"b","ttl":null}
{"ts":"2024-01-01T00:00:04Z","op":"get","key":"a"}
{"ts":"2024-01-01T00:00:04Z","op":"unlink","key":"b"}
{"ts":"2024-01-01T00:00:05Z","op":"get","key":"a"}
{"ts":"2024-01-01T00:00:05Z","op":"get","key":"b"}
)");
        const std::string magic = bytesOf(0x123456789abcdef0);
        std::string lcs = magic + bytesOf(std::uint64_t{3}) + std::string(8168, '\0') + magic;
        for (const auto [time, id, op, ttl] :
             {std::array{0U, 1U, 3U, 5U}, {0, 2, 4, 0}, {4, 1, 1, 0}, {4, 2, 9, 0}, {5, 1, 2, 0}, {5, 2, 1, 0}})
            lcs += bytesOf(time) + bytesOf(std::uint64_t{id}) + bytesOf(std::int64_t{9}) + bytesOf(op) + bytesOf(ttl)
                   + bytesOf(std::int64_t{-1});
        QTest::newRow("lcs") << QByteArray::fromStdString(lcs);
    }

    void readsEachFormat()
    {
        QFETCH(QByteArray, text);
        QCOMPARE(outcomesOf(excerptOf(text.toStdString(), asStore())), "hxd");
        QCOMPARE(warningsOf(text.toStdString(), asStore()), "");
        QVERIFY(playbackSuggestedBy(traceOf(text.toStdString())->info()));
    }

    void aWebLogHasPurgesAndALifetime()
    {
        std::string log;
        for (const char* request : {"00 +0000] \"GET", "20 +0000] \"GET", "30 +0000] \"GET", "31 +0000] \"POST",
                                    "32 +0000] \"GET", "33 +0000] \"PURGE", "34 +0000] \"GET"})
            log += std::string("h - - [02/Mar/2020:09:30:") + request + " /a HTTP/1.1\" 200 9\n";
        QCOMPARE(outcomesOf(excerptOf(log, asStore({30s}))), "nhxhd");
    }

    void onlyStoresArePointedToTheSwitch()
    {
        for (const char* text :
             {"a\nb\na\n", "address,op\n0x40,R\n0x80,W\n", " L 40,4\n S 80,4\n", "key,op,ttl\na,get,0\n"})
            QVERIFY2(!playbackSuggestedBy(traceOf(text)->info()), text);
        VERIFY_CONTAINS(errorOf<UsageError>([] { traceOf(" L 40,4\n S 80,4\n", asStore()); }), "split into blocks");
        VERIFY_CONTAINS(errorOf<InputError>([] { traceOf("key,op\na,set\n", asStore()); }), "only reads count");
        VERIFY_CONTAINS(errorOf<UsageError>([] { simulate(excerptOf("a\nb\n", asStore()), beladyPolicy(), {1}); }),
                        "cannot run a key-value store");
    }

    void saysWhenTheClockIsNoGood()
    {
        VERIFY_CONTAINS(errorOf<UsageError>([] { traceOf("a\nb\n", asStore({10s})); }), "no usable times");
        VERIFY_CONTAINS(errorOf<UsageError>([] { traceOf("time,key\n01/02/2024,a\n01/03/2024,a\n", asStore({10s})); }),
                        "no usable times");
        VERIFY_CONTAINS(warningsOf("key,op,ttl\na,set,5\na,get,0\n", asStore()), "nothing expires");
        VERIFY_CONTAINS(warningsOf("time,key\n1,a\n2,a\n", asStore({10s})), "guess");
        VERIFY_CONTAINS(warningsOf("time_s,key\n900,a\n2,a\n", asStore({10s})), "clock stands still");
        VERIFY_CONTAINS(warningsOf("time_s,key,ttl\n1,a,5\n2,a,soon\n3,a,5\n", asStore()), "unreadable TTL");
    }

    void ttlsKeepTheirLength()
    {
        for (const char* text : {"1 ms", "1500 ms", "90 s", "5 min", "36 h", "30 d", "3650 d", "never"})
            QCOMPARE(ttlText(parseTtl(text)), text);
        VERIFY_CONTAINS(errorOf<UsageError>([] { parseTtl("30"); }), "with its unit");
    }

    void selectionEqualsSkipLimitAndWarmup()
    {
        const std::string text = naive::storeTable(naive::mixedRequests(2, 3000, 150, true), 30);
        for (const double rate : {1.0, 0.5}) {
            for (const bool isWarm : {false, true}) {
                ReadOptions options = asStore();
                options.sampleRate = rate;
                const Excerpt selected = Excerpt::of(traceOf(text, options), {{1001, 2200}, isWarm}, {});
                (isWarm ? options.warmup : options.skip) = Records(1000);
                options.limit = Records(isWarm ? 2200 : 1200);
                QCOMPARE(outcomesOf(selected, lruPolicy(), {20}),
                         outcomesOf(excerptOf(text, options), lruPolicy(), {20}));
            }
        }
    }

    void commandsCrossBatches()
    {
        const std::string text =
            "op_time,key,key_size,op,op_count,size,ttl\n0,a,1,SET,200000,9,5\n4,a,1,GET,70000,9,0\n5,a,1,GET,3,9,0\n";
        QCOMPARE(simulate(excerptOf(text, asStore()), lruPolicy(), {1}), (Tally{1, 10}));
        QCOMPARE(excerptOf(text, asStore()).accesses, 70'003U);
    }
};

QTEST_GUILESS_MAIN(TestStore)
#include "tst_store.moc"
