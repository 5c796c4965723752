// The findings and the calls as the window gets them: through a session, a comparison and a saved analysis.

#include "engine/core/text.h"
#include "engine/features/programs/call_rows.h"
#include "engine/features/programs/diagnoses.h"
#include "engine/features/programs/processor/presets.h"
#include "engine/features/programs/processor_exports.h"
#include "engine/features/programs/recording/recording_writer.h"
#include "engine/features/programs/recording/short_names.h"
#include "engine/session/saving/saved_analysis.h"
#include "engine/workloads/workload.h"
#include "tests/support/recordings.h"
#include "tests/support/traces.h"

#include <fmt/format.h>

using namespace cachescope;
using namespace cachescope::test;

namespace {

constexpr const char* tinyCache = "4KiB,4,64";

Scene sceneOf(const std::vector<TraceSource>& sources)
{
    View view = processorView(tinyCache);
    view.askFor({&processorCallsTopic});
    std::vector<std::shared_ptr<const Results>> results;
    results.reserve(sources.size());
    for (const TraceSource& source : sources)
        results.push_back(resultsOf(source, view));
    return {view, results};
}

Scene savedScene(const std::string& path)
{
    const auto saved = shared(readSavedAnalysis(path));
    return {saved->savedView.value_or(View()), saved};
}

Diagnoses diagnosesOf(const Scene& scene)
{
    const std::optional<Diagnoses> diagnoses = Diagnoses::of(findingsOf(scene));
    if (!diagnoses)
        qFatal("the scene has no diagnosis");
    return *diagnoses;
}

TraceSource shortExample(const char* name)
{
    return workloadNamed(name).source({.accesses = 60'000, .keys = 2000});
}

/// Each function reads that many new cache lines, 8 bytes of each. The functions stand at `firstLine` and after.
TraceSource stridingFunctions(const std::vector<std::pair<const char*, std::uint64_t>>& functions,
                              std::uint32_t firstLine = 1)
{
    RecordingWriter writer(RecordingWriter::Calls::Known);
    std::uint64_t address = 0;
    for (const auto& [name, lines] : functions) {
        const auto run = writer.addRun({{WireRead, 8, writer.addPlace("/a.c", firstLine++, name)}});
        for (std::uint64_t line = 0; line < lines; ++line)
            writer.execute(run, std::array{address += 64});
    }
    return TraceSource::text("test", writer.takeLastPart());
}

/// "SIZE FIELD USE" for each part.
QStringList partsOf(const ByteStrip& strip)
{
    QStringList parts;
    for (const ByteStrip::Part& part : strip.parts)
        parts.append(
            fmt::format("{} {} {}", part.size.count(), part.field, wordAmong(part.use, ByteStrip::useNames)).c_str());
    return parts;
}

} // namespace

class TestFindings : public QObject
{
    Q_OBJECT

private slots:
    void theStripsOfTheExamplesNameTheirFields()
    {
        const Diagnoses fields = diagnosesOf(sceneOf({shortExample("fields")}));
        QCOMPARE(fields.summary(), "an estimated 100% of the time lost to memory is at fleet.c:11 (unused bytes).");
        QCOMPARE(partsOf(fields.latest().lines.at(0).prescription.strip),
                 (QStringList{"40 name unused", "8 x used", "8 speed used", "64 cargo unused", "1 flag unused",
                              "7  padding"}));
        const Diagnoses sharing = diagnosesOf(sceneOf({shortExample("sharing")}));
        QCOMPARE(sharing.rows().size(), 2U);
        for (const CostlyLine& line : sharing.latest().lines)
            QCOMPARE(partsOf(line.prescription.strip),
                     (line.line == 10 ? QStringList{"8 sent own-thread", "8 received other-thread", "48  unused"}
                                      : QStringList{"8 sent other-thread", "8 received own-thread", "48  unused"}));
    }

    void aSumThatMovesOnSlowlyIsNotScattered()
    {
        View view = processorView();
        chooseProcessor(view, presetNamed("zen3").processor);
        const Diagnoses padded = diagnosesOf({view, resultsOf(workloadNamed("padded").source(), view)});
        QVERIFY(!padded.rows().empty());
        for (const CostlyLine& line : padded.latest().lines)
            QVERIFY(line.cause != CostCause::Scattered);
    }

    void aComparisonSaysWhichFindingsAreGone()
    {
        const auto summaryOf = [](const TraceSource& before, const TraceSource& after) {
            return QString(diagnosesOf(sceneOf({before, after})).summary().c_str());
        };
        VERIFY_CONTAINS(
            summaryOf(TraceSource::text("a", multiplyOf("conflicts")), TraceSource::text("b", multiplyOf("padded"))),
            QRegularExpression(R"(falls to \d+% of what it was. Gone: mul.c:10 \(conflict\))"));
        const TraceSource both = stridingFunctions({{"f", 3000}, {"g", 1000}});
        VERIFY_CONTAINS(summaryOf(both, stridingFunctions({{"g", 1000}}, 7)),
                        "Gone: a.c:1 (unused bytes). Still there: a.c:7 (unused bytes).");
        // What costs as much as before is not gone, though something new now hides it.
        const Diagnoses hidden =
            diagnosesOf(sceneOf({both, stridingFunctions({{"f", 3000}, {"g", 1000}, {"h", 16'000}})}));
        QCOMPARE(hidden.rows().back().line->function, "g");
        QCOMPARE(hidden.rows().back().fate, DiagnosisRow::Fate::Unlisted);
        QVERIFY(!contains(hidden.summary(), "Gone"));
        VERIFY_CONTAINS(hidden.summary().c_str(), "New in the list: a.c:3");
    }

    void aSavedAnalysisKeepsTheFindings()
    {
        const Scene scene = sceneOf({shortExample("fields")});
        const std::string text = savedAnalysisText(scene.first().results(), scene.view());
        const Scratch scratch;
        const Scene saved = savedScene(scratch.write("a.cachescope", text).toStdString());
        QCOMPARE(diagnosisCsv(saved), diagnosisCsv(scene));
        QVERIFY(diagnosesOf(saved).latest().lines.at(0).prescription.strip
                == diagnosesOf(scene).latest().lines.at(0).prescription.strip);
        for (const auto& [good, bad] : {std::pair{"\"unused-bytes\"", "\"luck\""},
                                        {"[40,\"unused\"", "[0,\"unused\""},
                                        {"\"cost_share\":0", "\"cost_share\":7"}}) {
            const QString path = scratch.write("b.cachescope", QString(text.c_str()).replace(good, bad).toStdString());
            VERIFY_CONTAINS(errorOf<InputError>([&] { readSavedAnalysis(path.toStdString()); }), "damaged analysis");
        }
    }

    /// The fixtures must never be regenerated: they stand for the files that users have.
    void storedAnalysesOpenWithFindingsOrSayThatTheyHaveNone()
    {
        const Diagnoses stored = diagnosesOf(savedScene(SOURCE_DIR "/tests/fixtures/version-1-findings.cachescope"));
        VERIFY_CONTAINS(stored.latest().lines.at(0).advice().c_str(),
                        "fleet.c:11 uses 16 of every 128 bytes of `Ship`");
        QCOMPARE(stored.latest().lines.at(0).prescription.strip.size(), Bytes(128));
        VERIFY_CONTAINS(whyNoDiagnosis(savedScene(SOURCE_DIR "/tests/fixtures/version-1-processor.cachescope")).c_str(),
                        "holds no findings");
    }

    void endlessPathsOfCallsAreBoundedAndLoseNoMisses()
    {
        RecordingWriter writer(RecordingWriter::Calls::Known);
        // Two functions call each other from two lines each, 17 deep, and each call misses once.
        std::array<std::array<RecordingWriter::RunNumber, 3>, 2> runs{};
        for (const std::uint32_t function : {0, 1}) {
            const auto at = [&](std::uint32_t line) {
                return writer.addPlace("/a.c", 10 * function + line, function == 0 ? "even" : "odd");
            };
            runs[function] = {writer.addRun({{WireWrite, 8, at(1), 0, WireCall}}),
                              writer.addRun({{WireWrite, 8, at(2), 0, WireCall}}),
                              writer.addRun({{WireRead, 8, at(3)}, {WireRead, 8, at(4), 0, WireReturn}})};
        }
        std::string file;
        std::uint64_t calls = 0;
        const std::function<void(std::uint64_t)> call = [&](std::uint64_t depth) {
            for (std::size_t site = 0; site < 2 && depth < 17; ++site) {
                writer.execute(runs[depth % 2][site], std::array<std::uint64_t, 1>{4000 - 8 * depth});
                call(depth + 1);
            }
            writer.execute(runs[depth % 2][2], std::array<std::uint64_t, 2>{4096 * ++calls, 4008 - 8 * depth});
            file += calls % 50'000 == 0 ? writer.takePart() : "";
        };
        call(0);
        const ProcessorFindings findings =
            findingsOf(sceneOf({TraceSource::text("test", file + writer.takeLastPart())}));
        const CallTree& tree = *findings.answers()[0].calls;
        QVERIFY(tree.isPruned && tree.nodes.size() <= 200'000);
        const std::vector<CallRow> rows = callRowsOf(tree, Level::D1);
        QCOMPARE(rows.at(0).counts, findings.totalsAt(Level::D1)[0]);
        QCOMPARE(rows[0].callees.at(1).entry->name, "odd");
        QVERIFY(rows[0].callees[1].counts.misses() >= calls / 2);
    }

    void shortensNames_data()
    {
        QTest::addColumn<QString>("whole");
        QTest::addColumn<QString>("shortened");
        int row = 0;
        for (const auto& [whole, shortened] : std::to_array<std::pair<const char*, const char*>>({
                 {"void std::vector<int, std::allocator<int> >::_M_realloc_insert<int const&>(int*, int const&)",
                  "std::vector<…>::_M_realloc_insert<…>"},
                 {"Kernel::dot(int, int) const", "Kernel::dot"},
                 {"bool (anonymous namespace)::operator< <A>(A const&, A const&)", "operator<<…>"},
                 {"std::ostream::operator<<(int)", "std::ostream::operator<<"},
                 {"operator new[](unsigned long)", "operator new[]"},
                 {"main::{lambda(int)#1}::operator()(int) const [clone .cold]",
                  "main::lambda::operator() [clone .cold]"},
                 {"std::__cxx11::basic_string<char>::cooperator(int) const &", "std::basic_string<…>::cooperator"},
                 {"(libc.so.6, no symbol)", "(libc.so.6, no symbol)"},
                 {"(below main)", "(below main)"},
                 {"count (net/util.c)", "count (net/util.c)"},
                 {"heap from my (old).c:3", "heap from my (old).c:3"},
                 {"f<(((", "f<…>"},
             }))
            QTest::addRow("%d", ++row) << whole << shortened;
    }

    void shortensNames()
    {
        QFETCH(QString, whole);
        QTEST(QString(shortName(whole.toStdString()).c_str()), "shortened");
    }
};

QTEST_GUILESS_MAIN(TestFindings)
#include "tst_findings.moc"
