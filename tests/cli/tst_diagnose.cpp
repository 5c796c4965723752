// Compiles small programs with one known fault each, and checks the line, the cause and the cure that they are given.

#include "tests/support/workshop.h"

#include <QJsonArray>
#include <QJsonDocument>
#include <QJsonObject>

using namespace cachescope::test;

namespace {

/// Small caches, so that small programs outgrow them.
const QString smallCaches = "--d1 16KiB,4,64 --l2 64KiB,8,64 --ll 256KiB,16,64 --tlb 64,4,4KiB";

/// The programs mark their costly line with this comment.
int markedLineOf(const QByteArray& source)
{
    return static_cast<int>(source.left(source.indexOf("// here")).count('\n')) + 1;
}

QJsonArray diagnosisIn(const Workshop& shop, const QString& options = {})
{
    const Run diagnosed = shop.shell("cachescope-cli diagnose r.csrec --json " + smallCaches + ' ' + options);
    if (diagnosed.status != 0)
        qFatal("%s", qPrintable(diagnosed.errors));
    return QJsonDocument::fromJson(diagnosed.output.toUtf8()).array();
}

constexpr const char* accounts = R"(#include <stdlib.h>
struct Account { char owner[40]; long balance; char notes[72]; int rate, flags; };
struct Account global[8000];
__thread struct Account ofThread[8000];
int main(void) {
  struct Account* heap = calloc(8000, sizeof *heap);
  for (int round = 0; round < 30; round++)
    for (volatile struct Account* a = ARRAY; a < ARRAY + 8000; a++) {
      long balance = a->balance; // here
      a->balance = balance + a->owner[3];
    }
  return heap[1].flags;
})";

/// WORK is one round of a thread's work. If IN_TURN, the second thread waits until the first has done all its rounds.
constexpr const char* twoThreads = R"(#include <pthread.h>
#include <semaphore.h>
volatile long cells[32] __attribute__((aligned(128)));
volatile struct { long head, tail; } queue __attribute__((aligned(128)));
sem_t turn;
volatile long ready[32] __attribute__((aligned(128)));
static void* work(void* argument) {
  const long own = (long)argument;
  long total = 0;
  // A thread that spins stays in the queue for a turn, however busy the machine is.
  for (ready[16 * own] = 1; !ready[16 - 16 * own];) ;
  if (IN_TURN && own == 1) sem_wait(&turn);
  for (int i = 0; i < 4000000; i++) WORK; // here
  sem_post(&turn);
  return (void*)total;
}
int main(void) {
  pthread_t other;
  sem_init(&turn, 0, 0);
  pthread_create(&other, 0, work, (void*)1);
  work(0);
  return pthread_join(other, 0);
})";

void addFault(const char* name, const char* file, const char* source, const char* options, const char* cause,
              const char* advice)
{
    QTest::newRow(name) << file << QByteArray(source) << options << cause << advice;
}

void addFaultsOfLayout()
{
    addFault("fields of a global", "p.c", accounts, "-DARRAY=global", "unused-bytes",
             "9 of every 128 bytes of `Account` \\(`owner`, `balance`\\)");
    addFault("fields of a thread-local array", "p.c", accounts, "-DARRAY=ofThread", "unused-bytes",
             "9 of every 128 bytes of `Account` \\(`owner`, `balance`\\)");
    addFault("fields from calloc, unrolled", "p.c", accounts, "-DARRAY=heap -funroll-loops", "unused-bytes",
             "9 of every 128 bytes of `Account` \\(`owner`, `balance`\\)");
    addFault("fields with no types", "p.c", accounts, "-DARRAY=global -g0 -g1", "unused-bytes",
             "of `global` \\(offsets 3, 40 to 47\\)");
    addFault("no field behind the count that new[] keeps", "p.cpp", R"(#include <string>
struct Named { long first, second; std::string name; char rest[80]; };
int main() {
  Named* all = new Named[8000];
  for (int round = 0; round < 60; ++round)
    for (volatile Named* one = all; one < all + 8000; ++one) one->first = round; // here
  delete[] all;
})",
             "", "unused-bytes", "8 of every 128 bytes of the heap from p.cpp:4 \\(offsets");
    addFault("padding in a vector that has grown", "p.cpp", R"(#include <vector>
struct Flagged { char kind; double value; char isSet; };
int main() {
  std::vector<Flagged> all;
  for (int i = 0; i < 40000; ++i) all.push_back({});
  double sum = 0;
  for (int round = 0; round < 100; ++round)
    for (volatile Flagged& one : all) sum += one.kind + one.value + one.isSet; // here
  return sum > 1;
})",
             "", "unused-bytes", "10 of every 24 bytes of `Flagged`.*padding");
}

} // namespace

class TestDiagnose : public QObject
{
    Q_OBJECT

private slots:
    void initTestCase()
    {
        if (QSysInfo::buildCpuArchitecture() != "x86_64")
            QSKIP("the recorder is built for x86-64 only");
    }

    void namesTheLineTheCauseAndTheCure_data()
    {
        QTest::addColumn<QString>("file");
        QTest::addColumn<QByteArray>("source");
        QTest::addColumn<QString>("options");
        QTest::addColumn<QString>("cause");
        QTest::addColumn<QString>("advice");
        addFault("columns of a product", "p.c", R"(volatile double a[9][501], b[501][501], c[9][501];
int main(void) {
  for (int i = 0; i < 3; i++) for (int j = 0; j < 501; j++) for (int k = 0; k < 501; k++)
    c[i][j] += a[i][k] * b[k][j]; // here
})",
                 "", "loop-order", "`b` by 4,008 bytes.*Swap the loops.*up to 8 times");
        addFault("a transpose", "p.c", R"(volatile int from[1201][1201], to[1201][1201];
int main(void) {
  for (int i = 0; i < 1201; i++) for (int j = 0; j < 1201; j++)
    to[j][i] = from[i][j]; // here
})",
                 "", "loop-order", "`to` by 4,804 bytes.*Tile.*`from` stride");
        addFault("rows a power of two apart", "p.c", R"(volatile short rows[12][4096];
int main(void) {
  for (int round = 0; round < 9; round++) for (int x = 0; x < 4096; x++) for (int y = 0; y < 12; y++)
    rows[y][x]; // here
})",
                 "", "conflict", "by 8,192 bytes.*Pad each row by 64 bytes");
        addFaultsOfLayout();
        addFault("a tree, through inlined library code", "p.cpp", R"(#include <set>
int main() {
  std::set<unsigned> keys;
  for (unsigned i = 0; i < 20000; ++i) keys.insert(i * i * 2654435761U);
  unsigned found = 0;
  for (unsigned i = 0; i < 200000; ++i) found += keys.count(i * i * 40503U); // here
  return found == 7;
})",
                 "", "scattered", "heap from p.cpp:4.*small blocks in one array");
        addFault("a chase beside a larger stream", "p.c", R"(volatile unsigned next[1 << 19];
int main(void) {
  for (unsigned i = 0; i < 1 << 19; i++) next[i] = (i * 22695477 + 1) % (1 << 19);
  for (int round = 0; round < 6; round++) for (int i = 0; i < 1 << 19; i += 2) next[i];
  unsigned at = 0;
  for (int hop = 0; hop < 100000; hop++) at = next[at]; // here
  return at == 7;
})",
                 "", "scattered", "`next`.*Sort or batch.*huge pages cure.$");
        addFault("look-ups in a table that a cache holds", "p.c", R"(volatile int table[40000];
int main(void) {
  for (unsigned i = 0; i < 400000; i++) table[i * i * 40503U % 40000]; // here
})",
                 "", "scattered", "Expect little unless each look-up needs the one before");
        addFault("two loops", "p.c", R"(volatile long samples[100000];
int main(void) {
  samples[0] = 1;
  for (int round = 0; round < 10; round++) {
    for (int i = 0; i < 80000; i++) samples[i] = i;
    for (int i = 0; i < 100000; i++) samples[i]; // here
  }
})",
                 "", "separate-loops", "`samples` again.*Fuse this loop with the one at p.c:5.*small gain");
        addFault("one loop of two lines, repeated", "p.c", R"(volatile long cells[100000];
int main(void) {
  for (int round = 0; round < 10; round++) for (int i = 0; i < 100000; i++) {
    long cell = cells[i]; // here
    cells[i] = cell + 1;
  }
})",
                 "", "repeated-sweep", "blocks of 32 KiB.*small gain");
        addFault("a called library, after a longjmp", "p.c", R"(#include <setjmp.h>
#include <string.h>
char fresh[1 << 23];
jmp_buf back;
__attribute__((noinline)) void dive(int depth) { if (depth == 0) longjmp(back, 1); dive(depth - 1); fresh[0]++; }
int main(int count, char** words) {
  if (!setjmp(back)) dive(5);
  memset(fresh, count, sizeof fresh - count); // here
  return fresh[9] == 7;
})",
                 "", "first-use", "first to touch 8 MiB of `fresh`");
        addFault("a copy", "p.cpp", R"(#include <string>
__attribute__((noipa)) char first(std::string text) { return text[0]; }
int main() {
  const std::string text(500000, 'a');
  for (int i = 0; i < 20; ++i) first(text); // here
})",
                 "", "repeated-sweep", "copies .* out of the heap from p.cpp:4.*Copy less");
        addFault("the first of three loops", "p.c", R"(volatile long samples[100000];
int main(void) {
  for (int round = 0; round < 10; round++) {
    for (int i = 0; i < 100000; i++) samples[i] = i; // here
    for (int i = 0; i < 80000; i++) samples[i]++;
    for (int i = 0; i < 80000; i++) samples[i];
  }
})",
                 "", "separate-loops", "after the loop at p.c:6.*Fuse this loop with the one at p.c:5");
        addFault("fields of two threads", "p.c", twoThreads,
                 "-pthread -DIN_TURN=0 '-DWORK=(own?queue.tail++:queue.head++)'", "false-sharing",
                 R"(bytes (0 to 7 \(`head`|8 to 15 \(`tail`)\) of a cache line of `queue` .*`(head|tail)`)");
        addFault("neighbouring counters", "p.c", twoThreads, "-pthread -DIN_TURN=0 -DWORK=cells[own]++",
                 "false-sharing", "bytes (0 to 7|8 to 15) of a cache line of `cells`.*128 bytes");
    }

    void namesTheLineTheCauseAndTheCure()
    {
        QFETCH(QString, file);
        QFETCH(QByteArray, source);
        QFETCH(QString, options);
        QFETCH(QString, advice);
        const Workshop shop;
        shop.build(file, source.constData(), options);
        QCOMPARE(shop.record().status, 0);
        const QJsonObject first = diagnosisIn(shop).at(0).toObject();
        VERIFY_CONTAINS(first["advice"].toString(), QRegularExpression(advice));
        QTEST(first["cause"].toString(), "cause");
        QVERIFY(first["file"].toString().endsWith('/' + file));
        QCOMPARE(first["line"].toInt(), markedLineOf(source));
    }

    void aStrippedProgramIsChargedForItsLibraryCall()
    {
        const Workshop shop;
        shop.build("p.c", R"(#include <string.h>
char one[1 << 22], other[1 << 22];
int main(int count, char** words) { return memcmp(one, other, sizeof one - count); })",
                   "-s");
        QCOMPARE(shop.record().status, 0);
        VERIFY_CONTAINS(diagnosisIn(shop).at(0)["file"].toString(), QRegularExpression("^(p|libc.*)\\+0x"));
    }

    void raisesNoFalseAlarm_data()
    {
        QTest::addColumn<QString>("options");
        QTest::newRow("padded") << "-DIN_TURN=0 -DWORK=cells[16*own]++";
        QTest::newRow("only read") << "-DIN_TURN=0 -DWORK=total+=cells[own]";
        QTest::newRow("truly shared") << "-DIN_TURN=0 -DWORK=cells[0]++";
        QTest::newRow("handed over between living threads") << "-DIN_TURN=1 -DWORK=cells[own]++";
    }

    void raisesNoFalseAlarm()
    {
        QFETCH(QString, options);
        const Workshop shop;
        shop.build("p.c", twoThreads, "-pthread " + options);
        QCOMPARE(shop.record().status, 0);
        const Run diagnosed = shop.shell("cachescope-cli diagnose r.csrec " + smallCaches);
        QCOMPARE(diagnosed.output, "cause,file,line,function,variable,cost_share,line_use,stride,prefetched,advice\n");
        VERIFY_CONTAINS(diagnosed.errors, "nothing to gain");
    }

    /// Callgrind's SpLoss1 is the bytes that were loaded into the first level and never used, in steps of two.
    void lineUseMatchesCallgrind()
    {
        const Workshop shop;
        shop.build("p.c", R"(volatile short cells[1 << 20];
int main(void) { int sum = 0;
  for (unsigned i = 0, at = 0; i < 300000; i++, at = (at + i * i % 23) % (1 << 20)) sum += cells[at];
  return sum;
})");
        QCOMPARE(shop.record().status, 0);
        QCOMPARE(
            shop.shell("valgrind --tool=callgrind --cacheuse=yes --I1=16384,4,64 --D1=16384,4,64 --LL=262144,16,64 "
                       "--compress-pos=no --compress-strings=no --callgrind-out-file=out ./p")
                .status,
            0);
        QStringList events;
        QMap<QString, double> theirs;
        bool isMain = false;
        for (const QString& line : QString(shop.read("out")).split('\n')) {
            const QStringList words = line.split(' ', Qt::SkipEmptyParts);
            events = line.startsWith("events:") ? words : events;
            isMain = line.startsWith("fn=") ? line == "fn=main" : isMain;
            // A line of costs starts with an instruction and its line number.
            for (qsizetype at = 2; isMain && words.value(1) == "3" && at < words.size(); ++at)
                theirs[events.value(at - 1)] += words[at].toDouble();
        }
        const double expected = 1 - theirs["SpLoss1"] / (64 * theirs["D1mr"]);
        QVERIFY(expected > 0.05 && expected < 0.5);
        const double ours = diagnosisIn(shop).at(0)["line_use"].toDouble();
        QVERIFY2(std::abs(ours - expected) < 0.001, qPrintable(QString("%1 against %2").arg(ours).arg(expected)));
    }

    void inclusiveCountsMatchCallgrind()
    {
        const Workshop shop;
        shop.build("p.cpp", R"(#include <cstdlib>
#include <cstring>
#include <thread>
#define APART __attribute__((noipa))
volatile long cells[1 << 16];
int keys[9000];
extern "C" {
APART void leaf(int step) { for (int i = 0; i < 1 << 16; i += step) cells[i] = i; }
APART void often() { for (int i = 0; i < 5; ++i) leaf(8); cells[1] = 0; }
APART void deep(int depth) { if (depth > 0) deep(depth - 1); leaf(64); cells[2] = 0; }
APART int compare(const void* one, const void* other) { return std::memcmp(one, other, 4); }
APART void sorts() { for (int i = 0; i < 9000; ++i) keys[i] = i * i; std::qsort(keys, 9000, 4, compare); cells[3] = 0; }
APART void throws() { leaf(16); throw 1; }
APART void catches() { try { throws(); } catch (int) { leaf(32); } cells[4] = 0; }
APART void aside() { leaf(4); cells[5] = 0; }
}
int main() { often(); deep(7); sorts(); catches(); std::thread(aside).join(); })",
                   "-pthread -Wl,-z,now");
        QCOMPARE(shop.record().status, 0);
        QCOMPARE(
            shop.shell("cachescope-cli cpu r.csrec --i1 16KiB,4,64 --d1 16KiB,4,64 --ll 256KiB,16,64 --callgrind ours "
                       "&& valgrind --tool=callgrind --cache-sim=yes --I1=16384,4,64 --D1=16384,4,64 "
                       "--LL=262144,16,64 --callgrind-out-file=theirs ./p")
                .status,
            0);
        const auto inclusive = [&](const QString& file, const QString& events, const QString& function) {
            const QString table = shop.shell("callgrind_annotate --inclusive=yes --threshold=100 --auto=no "
                                             "--show-percs=no --show="
                                             + events + ' ' + file)
                                      .output;
            const QString row =
                QRegularExpression("\n([ \\d,]+) \\S*p.cpp:" + function + "( |\n)").match(table).captured(1);
            double sum = 0;
            for (QString count : row.split(' ', Qt::SkipEmptyParts))
                sum += count.remove(',').toDouble();
            return sum;
        };
        for (const char* function : {"leaf", "often", "deep", "sorts", "throws", "catches", "aside", "main"}) {
            // The two tools give the program different environments, which moves its stack a little.
            for (const auto& [ourEvents, theirEvents] : {std::pair("D1m", "D1mr,D1mw"), {"Ir", "Ir"}}) {
                const double ours = inclusive("ours", ourEvents, function);
                const double theirs = inclusive("theirs", theirEvents, function);
                QVERIFY2(theirs > 1000 && std::abs(ours / theirs - 1) < 0.005,
                         qPrintable(QString("%1, %2: %3 against %4").arg(function, ourEvents).arg(ours).arg(theirs)));
            }
        }
        VERIFY_CONTAINS(QString(shop.read("ours")), "calls=5 8\n9 ");
    }

    void aWarmUpIsNotCharged()
    {
        const Workshop shop;
        shop.build("p.c", R"(volatile long cells[400000];
int main(void) {
  for (int i = 0; i < 400000; i++) cells[i] = i;
  for (int i = 0; i < 9000000; i++) cells[7];
})");
        QCOMPARE(shop.record().status, 0);
        QCOMPARE(diagnosisIn(shop).at(0)["cause"].toString(), "first-use");
        QCOMPARE(diagnosisIn(shop, "--warmup 5000000").size(), 0);
    }

    void aStoredRecordingKeepsItsThreadsAndTypes()
    {
        const QString found =
            cli("diagnose --d1 32KiB,8,64 " SOURCE_DIR "/tests/fixtures/version-1-threads.csrec").output;
        VERIFY_CONTAINS(found, "\nfalse-sharing,/example/shared.c,4,");
        VERIFY_CONTAINS(found, "shared.c:14 uses 4 of every 128 bytes of `Cell` (`key`)");
    }

    void aTraceWithNoCallsGetsWhatItAllows()
    {
        const Run old = cli("diagnose --d1 1KiB,2,64 " SOURCE_DIR "/tests/fixtures/version-1.csrec");
        VERIFY_CONTAINS(old.output, "\nloop-order,/src/sum.c,13,sum,grid,");
        VERIFY_CONTAINS(old.errors, "no calls or threads");
        // Its three regular walks must not pass for one that is scattered.
        const Run bare =
            run("sh", {"-c", "cachescope-cli generate matmul-naive | cachescope-cli diagnose - --cpu zen3"});
        VERIFY_CONTAINS(bare.output, "\nrepeated-sweep,");
        VERIFY_CONTAINS(bare.errors, "names no instructions");
        const Run refused =
            run("sh", {"-c", "cachescope-cli generate conflicts | cachescope-cli diagnose - --i1 1KiB,1,64"});
        QCOMPARE(refused.status, 2);
        VERIFY_CONTAINS(refused.errors, "needs a cache for data");
    }
};

QTEST_GUILESS_MAIN(TestDiagnose)
#include "tst_diagnose.moc"
