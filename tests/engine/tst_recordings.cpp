#include "engine/core/resources.h"
#include "engine/features/programs/processor/paths.h"
#include "engine/features/programs/processor/presets.h"
#include "engine/features/programs/processor_advice.h"
#include "engine/features/programs/processor_exports.h"
#include "engine/features/programs/recording/recording_writer.h"
#include "engine/features/programs/recording/replay.h"
#include "engine/features/programs/recording/variable_map.h"
#include "engine/features/programs/source_text.h"
#include "engine/reading/trace/trace_reader.h"
#include "engine/session/messages/saved_limits.h"
#include "engine/session/saving/saved_analysis.h"
#include "tests/support/recordings.h"
#include "tests/support/traces.h"

#include <QDateTime>

#include <fmt/format.h>

using namespace cachescope;
using namespace cachescope::test;

namespace {

/// A column of smallMultiply()'s matrix has 32 lines, which fall in only 4 of this cache's 16 sets.
constexpr const char* smallCache = "4KiB,4,64";

TraceSource smallMultiply(const char* name, std::uint64_t rows = 32)
{
    return TraceSource::text(name, multiplyOf(name, rows));
}

QString adviceOn(const TraceSource& source, const char* firstLevel)
{
    const View view = processorView(firstLevel);
    return adviceFor(findingsOf({view, resultsOf(source, view)})).c_str();
}

/// All that can be exported of the processor.
std::string everythingIn(const Scene& scene)
{
    std::string text = adviceFor(findingsOf(scene)) + whereCurvesMislead(scene) + levelsCsv(scene)
                       + geometriesCsv(scene) + callgrindOf(scene);
    for (const Grouping grouping : allGroupings)
        text += culpritsCsv(scene, {{}, grouping, {}}) + culpritReuseCsv(scene, {{}, grouping, {}});
    return text;
}

/// For each folder, a file "util.c" whose function "helper" starts with a line inlined from a header, and whose line 2
/// allocates a block. The first helper misses 10 times in each of its two lines, the next 20 times, and so on.
TraceSource namesakesIn(const std::string& root, const std::vector<std::string>& folders)
{
    RecordingWriter writer;
    std::uint64_t misses = 0;
    for (const std::string& folder : folders) {
        misses += 10;
        const std::uint64_t block = misses << 20U;
        const auto inlined = writer.addPlace(root + "/get.h", 7, "helper");
        const auto own = writer.addPlace(root + folder + "/util.c", 2, "helper");
        writer.assign(block, 1U << 20U, writer.addVariable(WireHeap, "", own));
        const auto run = writer.addRun({{WireFetch, 4, inlined, 100 * misses},
                                        {WireRead, 8, inlined},
                                        {WireFetch, 4, own, 100 * misses + 4},
                                        {WireRead, 8, own}});
        for (std::uint64_t at = 0; at < misses; ++at)
            writer.execute(run, std::array{block + 128 * at, block + 128 * at + 64});
    }
    return TraceSource::text(root, writer.takeLastPart());
}

/// "TITLE MISSES…" for each row, with the misses of each subject.
QStringList rowsOf(const Scene& scene, Grouping grouping)
{
    QStringList rows;
    for (const CulpritRow& row : findingsOf(scene, {{}, grouping, {}}).rows(10)) {
        rows.append((row.culprit.title() + row.culprit.functionSuffix()).c_str());
        for (const MissCounts& counts : row.counts)
            rows.back() += ' ' + QString::number(counts.misses());
    }
    rows.sort();
    return rows;
}

std::shared_ptr<const Results> reopened(const QString& savedText)
{
    const Scratch scratch;
    return shared(readSavedAnalysis(scratch.write("a.cachescope", savedText.toStdString()).toStdString()));
}

} // namespace

class TestRecordings : public QObject
{
    Q_OBJECT

private slots:
    /// The fixtures must never be regenerated: they stand for the files that users have.
    void opensVersionOne()
    {
        const View view = processorView("1KiB,2,64");
        const Scene scene(view, resultsOf(TraceSource::file(SOURCE_DIR "/tests/fixtures/version-1.csrec"), view));
        const Scene plain(view, resultsOf(TraceSource::file(SOURCE_DIR "/tests/fixtures/version-1-plain.csrec"), view));
        const auto saved = shared(readSavedAnalysis(SOURCE_DIR "/tests/fixtures/version-1-processor.cachescope"));
        QVERIFY(scene.info().warnings.empty());
        QCOMPARE(scene.info().counts.records, 1462U);
        QCOMPARE(plain.info().counts.records, 1462U);
        QCOMPARE(QString(culpritsCsv(scene, {{}, Grouping::Variable, {}}).c_str()).remove("version-1.csrec,"),
                 "trace,variable,references,misses,compulsory,capacity,conflict\n"
                 "grid,257,257,32,224,1\nheap from sum.c:19,32,18,2,16,0\nstack,4,1,1,0,0\n");
        QCOMPARE(findingsOf(scene).culprit().value_or(Culprit()),
                 (Culprit{Grouping::Line, "sum", "/src/sum.c", 13, "/src/sum.c"}));
        QCOMPARE(findingsOf(plain).totalsAt(Level::D1), findingsOf(scene).totalsAt(Level::D1));
        VERIFY_CONTAINS(plain.info().notes.at(0).c_str(), "lackey");
        QCOMPARE(everythingIn({saved->savedView.value_or(View()), saved}), everythingIn(scene));
    }

    void readingOptionsApply()
    {
        ReadOptions options;
        options.blockSize = Bytes(4096);
        options.ops = Ops::Write;
        TraceReader reader(smallMultiply("conflicts"), options);
        const TraceCounts counts = Trace::load(reader)->info().counts;
        QCOMPARE(counts.accesses, 32U * 32 * 32);
        QCOMPARE(counts.distinct, 2U);
    }

    void theVariableMapFollowsEveryAssignment()
    {
        std::mt19937_64 random(2);
        VariableMap map;
        std::vector<std::array<std::uint64_t, 3>> assigned;
        for (std::uint64_t variable = 1; variable < 300; ++variable) {
            const std::uint64_t start = 0x7f0000000000 + (random() >> (24 + random() % 40));
            const std::uint64_t size = random() >> (24 + random() % 40);
            map.assign(start, size, static_cast<VariableId>(variable % 50));
            assigned.push_back({start, start + size, variable % 50});
        }
        for (const auto& range : assigned) {
            for (const std::uint64_t address : {range[0] - 1, range[0], range[1] - 1, range[1]}) {
                std::uint64_t expected = 0;
                for (const auto& [start, end, variable] : assigned)
                    expected = address >= start && address < end && address < 1ULL << 48U ? variable : expected;
                QVERIFY(address >= 1ULL << 48U || map.at(address) == static_cast<VariableId>(expected));
            }
        }
    }

    void theSentenceOnALevelNamesItsMainMisses()
    {
        QCOMPARE(adviceOn(smallMultiply("conflicts"), smallCache),
                 "Line 10 of mul.c, in mul, reading B: 96% of L1 misses, and 88% of those are conflicts.");
        VERIFY_CONTAINS(adviceOn(smallMultiply("padded"), smallCache), "for lack of room.");
        VERIFY_CONTAINS(adviceOn(smallMultiply("padded"), "64KiB,8,64"), "are first uses");
        const auto on = [](const std::string& text) { return adviceOn(TraceSource::text("test", text), "128,1,64"); };
        QCOMPARE(on(repeated(" L 0,8\n", 1000)), "100% of L1 misses are first uses.");
        VERIFY_CONTAINS(on(repeated("I  400,4\n L 0,8\nI  404,4\n L 80,8\nI  400,4\n L 0,8\n", 50)),
                        "The instruction at 0x400: 50%");

        View ofCode = processorView();
        Processor processor;
        processor.levels[Level::I1] = Geometry::parse("128,1,64", Level::I1);
        chooseProcessor(ofCode, processor);
        const auto results = resultsOf(TraceSource::text("test", repeated("I  400,4\nI  480,4\n", 50)), ofCode);
        VERIFY_CONTAINS(adviceFor(findingsOf({ofCode, results})).c_str(), "Keep the hot code small");
    }

    void adviceLeavesOutPlaceholdersButNoRealName()
    {
        const auto on = [](const char* function, WireVariableKind kind, const char* variable) {
            RecordingWriter writer;
            const auto run = writer.addRun({{WireRead, 8, writer.addPlace("/a.cpp", 3, function)}});
            writer.assign(0x1000, 8, writer.addVariable(kind, variable));
            writer.execute(run, std::array<std::uint64_t, 1>{0x1000});
            return adviceOn(TraceSource::text("test", writer.takeLastPart()), smallCache).section(": ", 0, 0);
        };
        QCOMPARE(on("", WireMappedFile, "/lib/libc.so.6"), "Line 3 of a.cpp");
        QCOMPARE(on("f(int)", WireStack, ""), "Line 3 of a.cpp, in f, reading the stack");
        QCOMPARE(on("(anonymous namespace)::f(int)", WireGlobal, "_ZN12_GLOBAL__N_15tableE"),
                 "Line 3 of a.cpp, in f, reading table");
        QCOMPARE(on("ns::(anonymous namespace)::f(int)", WireGlobal, "B"), "Line 3 of a.cpp, in ns::f, reading B");
    }

    void comparesByName()
    {
        const View view = processorView(smallCache);
        const auto before = resultsOf(smallMultiply("conflicts"), view);
        const auto after = resultsOf(smallMultiply("padded"), view);
        const Scene scene(view, std::vector{before, after});
        for (const Grouping grouping : allGroupings) {
            const std::vector<CulpritRow> rows = findingsOf(scene, {{}, grouping, {}}).rows(10);
            QCOMPARE(rows.front().culprit.title(), (PerGrouping<const char*>{{"mul.c:10", "mul", "B"}}[grouping]));
            QCOMPARE(rows.front().counts.front(), findingsOf({view, before}, {{}, grouping, {}}).rows(1)[0].counts[0]);
            QCOMPARE(rows.front().counts.back(), findingsOf({view, after}, {{}, grouping, {}}).rows(1)[0].counts[0]);
        }
        VERIFY_CONTAINS(adviceFor(findingsOf(scene)).c_str(), "The L1 misses fall from");
        VERIFY_CONTAINS(whereCurvesMislead(scene).c_str(), "misses on conflicts");
        QCOMPARE(whereCurvesMislead({view, after}), "");

        const Scene mixed(view, std::vector{before, resultsOf(smallMultiply("matmul-naive", 8), view)});
        QVERIFY(findingsOf(mixed).rows(10).empty());
        VERIFY_CONTAINS(adviceFor(findingsOf(mixed)).c_str(), "while the references go from 98,304 to 1,536");
    }

    void namesakesKeepTheirOwnRows()
    {
        const View view = processorView();
        const auto results = resultsOf(namesakesIn("/v1", {"/net", "/disk"}), view);
        for (const auto& shown : {results, reopened(savedAnalysisText(*results, view).c_str())}) {
            const Scene scene(view, shown);
            QCOMPARE(rowsOf(scene, Grouping::Line), (QStringList{"disk/util.c:2 20", "get.h:7 (disk/util.c) 20",
                                                                 "get.h:7 (net/util.c) 10", "net/util.c:2 10"}));
            QCOMPARE(rowsOf(scene, Grouping::Function),
                     (QStringList{"helper (disk/util.c) 40", "helper (net/util.c) 20"}));
            QCOMPARE(rowsOf(scene, Grouping::Variable),
                     (QStringList{"heap from disk/util.c:2 40", "heap from net/util.c:2 20"}));
            VERIFY_CONTAINS(adviceFor(findingsOf(scene)).c_str(),
                            "Line 7 of get.h, in helper (disk/util.c), reading heap from disk/util.c:2: 33%");
            VERIFY_CONTAINS(callgrindOf(scene).c_str(), "fl=(1) /v1/disk/util.c\nfn=(1) helper (disk/util.c)\n2 20 ");
            VERIFY_CONTAINS(callgrindOf(scene).c_str(), "fl=(1)\nfn=(1)\nfi=(2) /v1/get.h\n7 20 ");

            const CulpritRow net = findingsOf(scene, {{}, Grouping::Function, {}}).rows(2).at(1);
            QCOMPARE(net.mainVariable, "heap from net/util.c:2");
            QCOMPARE(findingsOf(scene, {{}, Grouping::Function, net.culprit})
                         .reusesIn(0)
                         .value_or(LineReuses())
                         .references(),
                     20U);
            const Culprit block = findingsOf(scene, {{}, Grouping::Variable, {}}).rows(2).at(1).culprit;
            const SourceCounts source =
                findingsOf(scene, {{}, Grouping::Variable, block}).sourceCounts().value_or(SourceCounts());
            QCOMPARE(source.file, "/v1/net/util.c");
            QCOMPARE(source.shownParts, 2U);
            QCOMPARE(source.byLine.at(2).second.misses(), 10U);
        }
        const Scene alone(view, resultsOf(namesakesIn("/v1", {"/net"}), view));
        QCOMPARE(rowsOf(alone, Grouping::Line) + rowsOf(alone, Grouping::Function) + rowsOf(alone, Grouping::Variable),
                 (QStringList{"get.h:7 10", "util.c:2 10", "helper 20", "heap from util.c:2 20"}));
    }

    void pairsNamesakesOfBuildsInDifferentFolders()
    {
        const View view = processorView();
        const auto before = resultsOf(namesakesIn("/v1", {"/net", "/disk"}), view);
        const auto comparedWith = [&](const std::vector<std::string>& folders, Grouping grouping) {
            return rowsOf({view, std::vector{before, resultsOf(namesakesIn("/new/v2", folders), view)}}, grouping);
        };
        QCOMPARE(comparedWith({"/disk", "/net"}, Grouping::Line),
                 (QStringList{"disk/util.c:2 20 10", "get.h:7 (disk/util.c) 20 10", "get.h:7 (net/util.c) 10 20",
                              "net/util.c:2 10 20"}));
        QCOMPARE(comparedWith({"/disk"}, Grouping::Variable),
                 (QStringList{"heap from disk/util.c:2 40 20", "heap from net/util.c:2 20 0"}));
        QCOMPARE(comparedWith({"/usb", "/net"}, Grouping::Function),
                 (QStringList{"helper (disk/util.c) 40 0", "helper (net/util.c) 20 40", "helper (usb/util.c) 0 20"}));

        using Pairs = std::map<std::string, std::string>;
        QCOMPARE(pairFiles({"/a/u.c", "/a/net/u.c"}, {"/b/net/u.c", "/b/u.c"}),
                 (Pairs{{"/a/u.c", "/b/u.c"}, {"/a/net/u.c", "/b/net/u.c"}}));
    }

    /// The fixture knows no function's file.
    void pairsAnOldAnalysisWithARecording()
    {
        const View view = processorView("1KiB,2,64");
        const Scene scene(
            view, std::vector{shared(readSavedAnalysis(SOURCE_DIR "/tests/fixtures/version-1-processor.cachescope")),
                              resultsOf(TraceSource::file(SOURCE_DIR "/tests/fixtures/version-1.csrec"), view)});
        QCOMPARE(rowsOf(scene, Grouping::Function), (QStringList{"(below main) 2 2", "malloc 0 0", "sum 274 274"}));
        QVERIFY(rowsOf(scene, Grouping::Line).contains("sum.c:13 256 256"));
    }

    void aSavedAnalysisKeepsItAll()
    {
        View view = processorView(smallCache);
        view.selection = Selection{{1000, 50'000}, true};
        const auto results = resultsOf(smallMultiply("conflicts"), view);
        const Scratch scratch;
        const std::string text = savedAnalysisText(*results, view);
        const auto saved = shared(readSavedAnalysis(scratch.write("a.cachescope", text).toStdString()));
        View shown = saved->savedView.value_or(View());
        QCOMPARE(everythingIn({shown, saved}), everythingIn({view, results}));
        QCOMPARE(readSource("mul.c", findingsOf({shown, saved}).latest().sources, {}).lines.at(4), "void mul(void)");

        chooseProcessor(shown, presetNamed("zen3").processor);
        QVERIFY(!ProcessorFindings::of({shown, saved}));
        VERIFY_CONTAINS(whatSavedLacks(*saved, shown).c_str(), "that processor (it has D1 4 KiB, 4 ways)");
        for (const auto& [good, bad] :
             {std::pair{"\"texts\":[", "\"texts\":[],\"x\":["},
              {"4KiB,4,64", "4KiB,5,64"},
              {"\"geometries\":{\"references\":", "\"geometries\":{\"references\":1,\"x\":"}}) {
            const QString path = scratch.write("b.cachescope", QString(text.c_str()).replace(good, bad).toStdString());
            VERIFY_CONTAINS(errorOf<InputError>([&] { readSavedAnalysis(path.toStdString()); }), "damaged analysis");
        }
    }

    void aLowMemoryLimitBoundsTheRowsAndSaysSo()
    {
        // Each instruction misses once, and one of them 500 times more.
        const auto logWith = [](std::uint64_t worst) {
            std::string log;
            for (std::uint64_t step = 0; step < 15'500; ++step)
                log += fmt::format("I  {:x},4\n L {:x},8\n", 0x400000 + 4 * (step < 15'000 ? step : worst), 64 * step);
            return TraceSource::text("test", log);
        };
        const View view = processorView();
        const auto whole = resultsOf(logWith(14'000), view);
        QVERIFY(findingsOf({view, reopened(savedAnalysisText(*whole, view).c_str())}).latest().isWhole());

        const auto restore = qScopeGuard([limit = resources::memoryLimit()] { resources::setMemoryLimit(limit); });
        resources::setMemoryLimit(Bytes(16U << 20U));
        const auto saved = reopened(savedAnalysisText(*resultsOf(logWith(14'000), view), view).c_str());
        const Scene scene(view, saved);
        QCOMPARE(findingsOf(scene).latest().culprits[Grouping::Line].size(), 10'000U);
        QCOMPARE(levelsCsv(scene), levelsCsv({view, whole}));
        QCOMPARE(culpritReuseCsv(scene, {}), culpritReuseCsv({view, whole}, {}));
        QCOMPARE(findingsOf(scene).rows(1).at(0).counts.at(0).misses(), 501U);
        VERIFY_CONTAINS(findingsOf(scene).omissions(Grouping::Line).c_str(),
                        "5,000 instructions with 32.3% of these misses");
        QVERIFY(culpritsCsv(scene, {}).ends_with("test,,,\"(5,000 other instructions)\",5000,5000,5000,0,0\n"));
        VERIFY_CONTAINS(callgrindOf(scene).c_str(), "(5,000 other instructions)\n0 5000 ");
        VERIFY_CONTAINS(callgrindOf(scene).c_str(), "summary: 15500 ");

        // Each side has omitted the other's worst row, which must not pass for one with no misses.
        const ProcessorFindings both = findingsOf({view, std::vector{saved, resultsOf(logWith(13'000), view)}});
        QVERIFY(both.rows(2).at(0).unknownIn == 0U && both.rows(2).at(1).unknownIn == 1U);
        QVERIFY(both.isCulpritOmitted() && !both.reusesIn(0) && both.reusesIn(1));
    }

    void findsTheSourceOrSaysWhyNot()
    {
        const Scratch scratch;
        const std::string path = scratch.write("a.c", "  a\tb\r\n\nc").toStdString();
        const auto now = std::chrono::sys_seconds(std::chrono::seconds(QDateTime::currentSecsSinceEpoch()));
        QCOMPARE(readSource(path, {now, {}}, {}).lines, (std::vector<std::string>{"  a b", "", "c"}));
        QCOMPARE(readSource(path, {now, {}}, {}).remark, "");
        VERIFY_CONTAINS(readSource(path, {now - std::chrono::hours(1), {}}, {}).remark.c_str(), "has changed since");
        VERIFY_CONTAINS(readSource("/gone/a.c", {}, scratch.filePath("a.csrec").toStdString()).remark.c_str(),
                        "lies beside");
        QVERIFY(readSource("/gone/net/a.c", {}, scratch.filePath("a.csrec").toStdString(), 2).lines.empty());
        const SourceText blank = readSource(scratch.write("b.c", std::string(300'000, '\n')).toStdString(), {}, {});
        QCOMPARE(blank.lines.size(), 200'000U);
        QCOMPARE(blank.remark, "only the first 200,000 lines are shown");
        for (const std::string& file : {std::string("/gone/a.c"), scratch.path().toStdString()})
            VERIFY_CONTAINS(readSource(file, {}, {}).remark.c_str(), "was not found");
    }
};

QTEST_GUILESS_MAIN(TestRecordings)
#include "tst_recordings.moc"
