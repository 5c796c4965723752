// Compiles small programs, records them, and compares the figures with cachegrind's.

#include "tests/support/workshop.h"

#include <QJsonArray>
#include <QJsonDocument>
#include <QJsonObject>

using namespace cachescope::test;

namespace {

const QString caches = "--i1 32768,8,64 --d1 32768,8,64 --ll 1048576,16,64";

constexpr const char* multiply = R"(#include <stdio.h>
enum { N = 128 };
static double A[N][N], B[N][N], C[N][N];
__attribute__((noinline)) static void mul(void) {
  for (int i = 0; i < N / 4; i++)
    for (int j = 0; j < N; j++)
      for (int k = 0; k < N; k++) C[i][j] += A[i][k] * B[k][j];
}
int main(void) {
  for (int i = 0; i < N * N; i++) A[i / N][i % N] = B[i % N][i / N] = i;
  mul();
  printf("%.0f\n", C[1][2]);
  return 0;
})";

/// Compare-and-swap, string instructions, helpers that touch memory, masked and unaligned references.
constexpr const char* oddities = R"(#include <immintrin.h>
static char bytes[1 << 18] __attribute__((aligned(64)));
static long double wide[5000];
__attribute__((target("avx2"))) static void masked(int i) {
  const __m256i mask = _mm256_set_epi32(-1, 0, -(i & 1), 0, 0, -1, 0, -(i >> 1 & 1));
  _mm256_maskstore_epi32((int*)(bytes + 52 * i), mask, _mm256_maskload_epi32((int*)(bytes + 44 * i), mask));
}
int main(void) {
  for (int i = 0; i < 4000; i++) {
    __sync_val_compare_and_swap((long*)bytes + 8 * i, 0, i);
    __sync_fetch_and_add((int*)bytes + 16 * i + 2, 1);
    *(volatile long*)(bytes + 61 * i) += 1;
    wide[i] += wide[4000 - i] + i;
    char *to = bytes + 64 * i, *from = bytes + 32 * i; long count = 9;
    __asm__ volatile("rep movsb" : "+D"(to), "+S"(from), "+c"(count) : : "memory");
    __asm__ volatile("fxsave %0" : "=m"(*(char(*)[512])(bytes + 512 * (i % 500))));
    if (__builtin_cpu_supports("avx2")) masked(i);
  }
  return 0;
})";

class CountingWorkshop : public Workshop
{
public:
    /// One column of a ranking, by name or by the line in the program's own file.
    QMap<QString, qint64> counts(const QString& grouping, const char* column, const QString& options = {}) const
    {
        QMap<QString, qint64> counts;
        const Run cpu =
            shell(QString("cachescope-cli cpu r.csrec --json %1 --by %2 %3").arg(caches, grouping, options));
        const QJsonArray rows = QJsonDocument::fromJson(cpu.output.toUtf8()).array();
        for (const QJsonValue row : rows) {
            const bool isOwn = row["file"].toString().endsWith("/p.c");
            const QString key = grouping == "line" ? (isOwn ? QString::number(row["line"].toInt()) : "others")
                                                   : row[grouping].toString();
            if (row[column].toInteger() > 0)
                counts[key] += row[column].toInteger();
        }
        return counts;
    }

    /// The sum of some of cachegrind's events, by line as above.
    QMap<QString, qint64> cachegrindCounts(const QStringList& wanted) const
    {
        QMap<QString, qint64> counts;
        QStringList events;
        bool isOwn = false;
        for (const QString& line : QString(read("cachegrind.out")).split('\n', Qt::SkipEmptyParts)) {
            const QStringList words = line.split(' ', Qt::SkipEmptyParts);
            events = line.startsWith("events:") ? words : events;
            isOwn = line.startsWith("fl=") ? line.endsWith("/p.c") : isOwn;
            for (const QString& event : wanted) {
                if (const qint64 count = line[0].isDigit() ? words.value(events.indexOf(event)).toLongLong() : 0;
                    count > 0)
                    counts[isOwn ? words[0] : "others"] += count;
            }
        }
        return counts;
    }
};

qint64 sumOf(const QMap<QString, qint64>& counts)
{
    return std::accumulate(counts.begin(), counts.end(), qint64{0});
}

} // namespace

class TestRecorder : public QObject
{
    Q_OBJECT

private slots:
    void initTestCase()
    {
        if (QSysInfo::buildCpuArchitecture() != "x86_64")
            QSKIP("the recorder is built for x86-64 only");
    }

    void matchesCachegrind_data()
    {
        QTest::addColumn<QByteArray>("source");
        QTest::addColumn<QString>("options");
        QTest::newRow("multiply") << QByteArray(multiply) << "";
        QTest::newRow("vectorized and static") << QByteArray(multiply) << "-O3 -static";
        QTest::newRow("oddities") << QByteArray(oddities) << "";
    }

    void matchesCachegrind()
    {
        QFETCH(QByteArray, source);
        QFETCH(QString, options);
        const CountingWorkshop shop;
        shop.build("p.c", source.constData(), options);
        QCOMPARE(shop.record().errors, "");
        QCOMPARE(shop.shell("valgrind --tool=cachegrind --cache-sim=yes --I1=32768,8,64 --D1=32768,8,64 "
                            "--LL=1048576,16,64 --cachegrind-out-file=cachegrind.out ./p")
                     .status,
                 0);
        for (const auto& [level, column, events] : {std::tuple{"I1", "references", "Ir"},
                                                    {"I1", "misses", "I1mr"},
                                                    {"D1", "references", "Dr Dw"},
                                                    {"D1", "misses", "D1mr D1mw"},
                                                    {"LL", "misses", "ILmr DLmr DLmw"}}) {
            QMap<QString, qint64> ours = shop.counts("line", column, QString("--level ") + level);
            QMap<QString, qint64> theirs = shop.cachegrindCounts(QString(events).split(' '));
            QVERIFY2(std::abs(sumOf(ours) - sumOf(theirs)) * 200 <= sumOf(theirs), events);
            ours.remove("others");
            theirs.remove("others");
            QVERIFY(!theirs.isEmpty());
            QCOMPARE(ours, theirs);
        }
    }

    void callgrindAnnotateReadsTheExport()
    {
        const CountingWorkshop shop;
        shop.build("p.c", multiply);
        QCOMPARE(shop.record().output, shop.shell("./p").output);
        const Run report = shop.shell("cachescope-cli cpu r.csrec --callgrind out " + caches
                                      + " >/dev/null && callgrind_annotate --auto=yes out");
        QCOMPARE(report.errors, "");
        const QString misses = QLocale(QLocale::English).toString(shop.counts("line", "misses")["7"]);
        QVERIFY2(report.output.contains(QRegularExpression("\n *" + misses + " .*C\\[i\\]\\[j\\] \\+=")),
                 qPrintable(report.output));
        const QMap<QString, qint64> conflicts = shop.counts("variable", "conflict");
        QVERIFY(conflicts["B"] > sumOf(conflicts) * 98 / 100);
    }

    void namesHeapMemoryByTheLineThatAllocatedIt()
    {
        const CountingWorkshop shop;
        shop.build("p.cpp", R"(#include <cstdlib>
#include <vector>
namespace data { int table[64]; }
static void read(const volatile void* p, int n) { while (n--) *(const volatile char*)p; }
int main() {
  void* a = malloc(40); read(a, 100000); free(a);
  void* b = malloc(40); read(b, 200000);
  b = realloc(b, 1 << 20); read(b, 300000);
  std::vector<int> v(100); read(v.data(), 400000);
  void* c; if (posix_memalign(&c, 64, 64)) return 1; read(c, 500000);
  read(data::table, 600000);
  volatile char local = 0; read(&local, 700000);
})");
        QCOMPARE(shop.record().status, 0);
        const QMap<QString, qint64> references = shop.counts("variable", "references");
        int expected = 0;
        for (const char* name : {"heap from p.cpp:6", "heap from p.cpp:7", "heap from p.cpp:8", "heap from p.cpp:9",
                                 "heap from p.cpp:10", "data::table"})
            QCOMPARE(references[name] / 1000, expected += 100);
        QVERIFY(references["stack"] >= 700'000);
    }

    void tellsApartNamesakesInDifferentFolders_data()
    {
        QTest::addColumn<QString>("options");
        for (const char* options : {"-O0", "-O1", "-O2"})
            QTest::newRow(options) << options;
    }

    /// Each util.c holds nothing but its helper, so that the two are neighbours in memory.
    void tellsApartNamesakesInDifferentFolders()
    {
        QFETCH(QString, options);
        const CountingWorkshop shop;
        QCOMPARE(shop.shell("mkdir net disk").status, 0);
        shop.write(
            "get.h",
            "static inline __attribute__((always_inline)) void get(volatile char* p, int n) { while (n--) *p = 1; }");
        for (const QString folder : {"net", "disk"})
            shop.write(folder + "/util.c", QString(R"(#include "../get.h"
static void helper(char* p, int n) {
  get(p, n);
  volatile char* own = __builtin_malloc(9);
  while (n--) *own = 1;
}
void (*volatile %1)(char*, int) = helper;)")
                                               .arg(folder)
                                               .toStdString());
        shop.build("p.c", R"(extern void (*volatile net)(char*, int), (*volatile disk)(char*, int);

char cell; int main(void) { net(&cell, 10000); disk(&cell, 30000); return 0; })",
                   options + " net/util.c disk/util.c");
        QCOMPARE(shop.record().status, 0);
        const QMap<QString, qint64> variables = shop.counts("variable", "references");
        QCOMPARE(variables["heap from net/util.c:4"] / 100, 100);
        QCOMPARE(variables["heap from disk/util.c:4"] / 100, 300);
        const QMap<QString, qint64> functions = shop.counts("function", "references");
        const QStringList helpers = functions.keys().filter(QRegularExpression("^helper"));
        QCOMPARE(helpers, (QStringList{"helper (disk/util.c)", "helper (net/util.c)"}));
        QVERIFY(functions[helpers[1]] >= 20'000);
        QCOMPARE(qRound(10.0 * static_cast<double>(functions[helpers[0]]) / static_cast<double>(functions[helpers[1]])),
                 30);
        QVERIFY(functions.contains("main"));
    }

    void followsThreadsLibrariesAndExecButNotFork()
    {
        const CountingWorkshop shop;
        shop.build(
            "library.c",
            "volatile int inLibrary; void* work(void* p) { for (int i = 0; i < 50000; i++) inLibrary; return p; }",
            "-shared -fPIC");
        QCOMPARE(shop.shell("mv p library.so").status, 0);
        shop.build("p.c", R"(#include <dlfcn.h>
#include <pthread.h>
#include <sys/wait.h>
#include <unistd.h>
volatile int inChild;
int main(void) {
  if (fork() == 0) { inChild = 1; execlp("echo", "echo", "child", (char*)0); }
  wait(0);
  void* work = dlsym(dlopen("./library.so", RTLD_NOW), "work");
  pthread_t threads[3];
  for (int i = 0; i < 3; i++) pthread_create(threads + i, 0, work, 0);
  for (int i = 0; i < 3; i++) pthread_join(threads[i], 0);
  return 3;
})",
                   "-pthread -ldl");
        const Run recorded = shop.record("env ./p");
        QCOMPARE(recorded.status, 0);
        QCOMPARE(recorded.output, "child\n");
        const QString remarks = shop.shell("cachescope-cli info r.csrec").errors;
        for (const char* remark : {"exited with status 3", "1 child process", "4 threads", "1 exec"})
            VERIFY_CONTAINS(remarks, remark);
        const QMap<QString, qint64> references = shop.counts("variable", "references");
        QCOMPARE(references["inLibrary"] / 10, 15'000);
        QVERIFY(!references.contains("inChild"));
    }

    void aSuppliedStackLeavesOtherMemoryItsName()
    {
        const CountingWorkshop shop;
        shop.build("p.c", R"(#include <pthread.h>
struct { char gap[1 << 16]; volatile int cell; char stack[1 << 18]; } pool;
static void* work(void* p) { volatile int local; for (int i = 0; i < 50000; i++) local = i; return p; }
int main(void) {
  pthread_attr_t supplied;
  pthread_t thread;
  pthread_attr_init(&supplied);
  pthread_attr_setstack(&supplied, pool.stack, sizeof pool.stack);
  pthread_create(&thread, &supplied, work, 0);
  pthread_join(thread, 0);
  for (int i = 0; i < 900000; i++) pool.cell = i;
  for (int round = 0; round < 6; round++) { pthread_create(&thread, 0, work, 0); pthread_join(thread, 0); }
  return 0;
})",
                   "-pthread");
        VERIFY_CONTAINS(shop.shell("cachescope-cli record -o r.csrec -- ./p && cachescope-cli info r.csrec").errors,
                        "8 threads");
        const QMap<QString, qint64> references = shop.counts("variable", "references");
        QCOMPARE(references["pool"] / 10'000, 95);
        QCOMPARE(references["stack"] / 100'000, 3);
    }

    void namesThreadLocalsAndTheGlobalsOfASeparateDebugFile()
    {
        const Workshop shop;
        shop.build("p.c", R"(#include <pthread.h>
__thread char odd[3] = {1};
__thread volatile long own[1000] __attribute__((aligned(256)));
static volatile long hidden[500];
static void* work(void* unused) { for (int i = 0; i < 1000; i++) own[i] = i; return odd; }
int main(void) {
  pthread_t thread;
  pthread_create(&thread, 0, work, 0);
  work(0);
  for (int i = 0; i < 500; i++) hidden[i] = i;
  return pthread_join(thread, 0);
})",
                   "-pthread");
        const auto variables = [&] {
            return shop.record().status == 0 ? shop.shell("cachescope-cli cpu r.csrec --by variable").output : "";
        };
        // The C library also clears each thread's copy.
        VERIFY_CONTAINS(variables(), QRegularExpression(R"(\nown,[23]\d\d\d,)"));
        QCOMPARE(shop.shell("objcopy --only-keep-debug p p.debug && objcopy --strip-all --add-gnu-debuglink=p.debug p")
                     .status,
                 0);
        VERIFY_CONTAINS(variables(), "\nhidden,500,");
    }

    void recordsOnlyTheCallsOfOneFunction()
    {
        const CountingWorkshop shop;
        shop.build("p.c", R"(volatile int cell;
__attribute__((noinline)) void inner(int n) { while (n--) cell; }
__attribute__((noinline)) void outer(int depth) { inner(100); if (depth) outer(depth - 1); inner(10); }
int main(void) { inner(5000); outer(2); inner(5000); outer(0); inner(5000); return 0; })");
        VERIFY_CONTAINS(shop.record("./p", "--function outer").errors, "only the calls of outer");
        QCOMPARE(shop.counts("variable", "references")["cell"], 440);
        QCOMPARE(shop.counts("function", "references").keys(), (QStringList{"inner", "outer"}));
        const Run never = shop.record("./p", "--function absent");
        QCOMPARE(never.status, 1);
        VERIFY_CONTAINS(never.errors, "without a call of absent");
        QCOMPARE(shop.counts("variable", "references")["cell"], 440);
    }

    void aProgramOfClangIsRecordedOrGetsItsRemedy()
    {
        const CountingWorkshop shop;
        if (shop.shell("command -v clang").status != 0)
            QSKIP("clang is not installed");
        shop.write("p.c", multiply);
        shop.write("other.c", "static int twice(int x) { return 2 * x; } int other(int x) { return twice(x); }");
        QCOMPARE(shop.shell("clang -gdwarf-5 -O1 -o p p.c other.c").status, 0);
        const bool isOld = shop.shell("valgrind --version").output.startsWith("valgrind-3.19");
        QCOMPARE(shop.record().errors.contains("compile with -gdwarf-4"), isOld);
        QCOMPARE(shop.shell("clang -gdwarf-4 -O1 -o p p.c other.c").status, 0);
        QCOMPARE(shop.record().errors, "");
        QVERIFY(shop.counts("line", "misses")["7"] > 100'000);
    }

    void aStrippedProgramHasAddresses()
    {
        const CountingWorkshop shop;
        shop.build("p.c", multiply, "-s");
        QCOMPARE(shop.record().status, 0);
        VERIFY_CONTAINS(shop.shell("cachescope-cli cpu r.csrec --by line --top 1").output, "\np+0x");
    }

    void aCrashKeepsWhatCameBefore()
    {
        const CountingWorkshop shop;
        shop.build(
            "p.c",
            "volatile int cell; int main(void) { for (int i = 0; i < 999; i++) cell; return *(volatile int*)8; }");
        VERIFY_CONTAINS(shop.record().errors, "signal 11");
        QCOMPARE(shop.counts("variable", "references")["cell"], 999);
    }

    void lackeyServesWhereTheRecorderCannot()
    {
        const CountingWorkshop shop;
        shop.build("p.c", "int main(void) { return 0; }", "-static");
        QCOMPARE(shop.record().status, 0);
        const qint64 fetches = sumOf(shop.counts("line", "references", "--level I1"));
        for (const char* preparation : {"true", "cp /bin/false cachescope-amd64-linux"}) {
            const Run recorded =
                shop.shell(preparation + QString(" && CACHESCOPE_RECORDER=. cachescope-cli record -o r.csrec -- ./p"));
            QCOMPARE(recorded.status, 0);
            VERIFY_CONTAINS(recorded.errors, "lackey served");
            QVERIFY(std::abs(sumOf(shop.counts("line", "references", "--level I1")) - fetches) < fetches / 10);
            VERIFY_CONTAINS(shop.shell("cachescope-cli cpu r.csrec --by function").errors, "names no functions");
        }
    }

    void refusesWhatCannotBeDone()
    {
        const CountingWorkshop shop;
        shop.build("p.c", "int main(void) { return 0; }");
        for (const auto& [line, status, complaint] :
             {std::tuple{"record -o r.csrec -- p", 1, "write ./p"},
              {"record -o p -- ./p", 2, "input"},
              {"generate zipf --accesses 99 | cachescope-cli cpu -", 2, "memory addresses"},
              {"generate strided | cachescope-cli cpu - --by line", 2, "names no instructions"},
              {"generate strided | cachescope-cli cpu - --sample 0.1", 2, "would not fill the sets"},
              {"generate strided | cachescope-cli cpu - --d1 1KiB,1,64 --by line --level L2", 2, "has no L2"}}) {
            const Run refused = shop.shell(QString("cachescope-cli ") + line);
            VERIFY_CONTAINS(refused.errors, complaint);
            QCOMPARE(refused.status, status);
        }
        QCOMPARE(shop.shell("./p && ls").output, "p\np.c\n");
    }
};

QTEST_GUILESS_MAIN(TestRecorder)
#include "tst_recorder.moc"
