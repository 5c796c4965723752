#include "engine/features/programs/processor/machine_presets.h"
#include "engine/features/programs/processor_questions.h"
#include "engine/features/programs/recording/recording_writer.h"
#include "engine/features/programs/recording/replay.h"
#include "tests/support/naive_processor.h"
#include "tests/support/traces.h"

#include <QDir>

#include <fmt/format.h>

using namespace cachescope;
using namespace cachescope::test;

namespace {

/// "D1=1KiB,2,64 LL=8KiB,4,64"
Processor processorOf(const QString& levels, Rules rules = Rules::Cachegrind)
{
    Processor processor{{}, rules};
    for (const QString& entry : levels.split(' ')) {
        const Level level = levelNamed(entry.section('=', 0, 0).toStdString());
        processor.levels[level] = Geometry::parse(entry.section('=', 1).toStdString(), level);
    }
    return processor;
}

ReferenceRange rangeOf(const std::string& content, const ReadOptions& options = {}, const Scope& scope = {})
{
    TraceReader reader(TraceSource::text("test", content), options);
    reader.readReferences();
    return referencesIn(reader.references(), reader.info(), scope);
}

naive::Caches naiveRun(const Processor& processor, std::span<const naive::Access> accesses, std::size_t warmup = 0)
{
    naive::Caches caches(processor);
    for (const naive::Access& access : accesses) {
        if (&access == &accesses[warmup])
            caches.forgetCounts();
        caches.run(access);
    }
    return caches;
}

QString totalsOf(const ReferenceRange& range, const Processor& processor)
{
    return naive::describe(missProfileOf(range, processor, Detail::Variables).totals).c_str();
}

/// A generated recording in several frames, and its accesses, each tagged "LINE VARIABLE". Ranges of memory pass from
/// one variable to another as it runs.
struct Imagined
{
    std::string recording;
    std::vector<naive::Access> accesses;
};

Imagined imaginedProgram(unsigned seed)
{
    std::mt19937_64 random(seed);
    RecordingWriter writer;
    // The place of line n has the number n.
    for (std::uint32_t line = 1; line <= 9; ++line)
        writer.addPlace("/src/a.c", line, line < 5 ? "early" : "late");
    std::vector<std::vector<RecordingWriter::Step>> runs(40);
    for (std::vector<RecordingWriter::Step>& steps : runs) {
        for (std::uint64_t address = 0x400000 + random() % 4000, left = 1 + random() % 20; left > 0; --left) {
            const auto place = static_cast<RecordingWriter::PlaceNumber>(1 + random() % 9);
            steps.push_back({WireFetch, static_cast<std::uint32_t>(1 + random() % 15), place, address});
            address += steps.back().size;
            if (random() % 2 == 0)
                steps.push_back({static_cast<WireOp>(random() % 3), 8U << random() % 3, place});
        }
        writer.addRun(steps);
    }
    const std::array variables{writer.addVariable(WireGlobal, "u"), writer.addVariable(WireGlobal, "v")};
    constexpr std::uint64_t base = 0x7fffffe000;
    std::vector<std::string> owners(20'000, "(other memory)");
    Imagined program;
    for (int turn = 0; turn < 500; ++turn) {
        if (random() % 10 == 0) {
            const std::uint64_t start = random() % 10'000;
            const std::uint64_t size = random() % 6000;
            writer.assign(base + start, size, variables.at(turn % 2));
            std::fill_n(&owners[start], size, turn % 2 == 0 ? "u" : "v");
        }
        // An odd seed gives loops over a few runs, whose later rounds a decoder leaves out.
        const std::size_t run = (seed % 2 == 0 ? random() : turn / 20 + random() % 4) % runs.size();
        std::vector<std::uint64_t> addresses;
        for (const RecordingWriter::Step& step : runs[run]) {
            const bool isFetch = step.op == WireFetch;
            const std::uint64_t address = isFetch ? step.address : addresses.emplace_back(base + random() % 128 * 124);
            program.accesses.push_back(
                {opsOfWire.at(step.op), address, step.size,
                 fmt::format("{} {}", static_cast<int>(step.place), isFetch ? "code" : owners[address - base])});
        }
        writer.execute(static_cast<RecordingWriter::RunNumber>(run), addresses);
        if (turn % 70 == 69)
            program.recording += writer.takePart();
    }
    program.recording += writer.takeLastPart();
    return program;
}

/// Whether an access with this tag counts for the culprit.
bool belongsTo(const std::string& tag, const Culprit& culprit)
{
    const auto line = static_cast<std::uint32_t>(tag[0] - '0');
    if (culprit.grouping == Grouping::Line)
        return culprit.line == line && culprit.file == "/src/a.c";
    return culprit.name == (culprit.grouping == Grouping::Variable ? tag.substr(2) : (line < 5 ? "early" : "late"));
}

} // namespace

class TestProcessor : public QObject
{
    Q_OBJECT

private slots:
    void classesEachMiss()
    {
        // Two sets of one line. 0x0 and 0x80 share a set; then three lines are too many even for any order.
        const std::string trace = " L 0,8\n L 80,8\n S 0,8\n L 40,8\n L 80,8\n L 7c,8\n";
        QCOMPARE(totalsOf(rangeOf(trace), processorOf("D1=128,1,64")),
                 "D1 read 5 3+1+0 2 1 4; D1 write 1 0+0+1 1 0 4; ");
    }

    void matchesTheNaiveCaches_data()
    {
        QTest::addColumn<QString>("levels");
        QTest::addColumn<int>("rules");
        for (const char* levels :
             {"I1=512,2,64 D1=1KiB,4,64 L2=3KiB,4,64 LL=15KiB,12,64 DTLB=6,2,4KiB", "L1=768,1,32 LL=8KiB,2,128",
              "I1=256,4,16 D1=6KiB,48,128 L2=4KiB,8,32", "I1=1KiB,2,64 LL=2KiB,32,64", "D1=640,5,64 L2=4KiB,4,64",
              "DTLB=8,8,256", "I1=768,6,64 L2=2KiB,2,32"}) {
            for (int rules = 0; rules < 3; ++rules)
                QTest::addRow("%s %d", levels, rules) << levels << rules;
        }
    }

    void matchesTheNaiveCaches()
    {
        QFETCH(QString, levels);
        QFETCH(int, rules);
        const Processor processor = processorOf(levels, static_cast<Rules>(rules));
        const std::vector<naive::Access> accesses = naive::mixedAccesses(static_cast<unsigned>(levels.size()), 5000);
        QCOMPARE(totalsOf(rangeOf(naive::lackeyText(accesses)), processor),
                 naive::describe(naiveRun(processor, accesses).totals).c_str());
        const Imagined program = imaginedProgram(static_cast<unsigned>(rules));
        QCOMPARE(totalsOf(rangeOf(program.recording), processor),
                 naive::describe(naiveRun(processor, program.accesses).totals).c_str());
    }

    void aLongTraceLosesNothingBetweenBatches()
    {
        const Processor processor = processorOf("I1=256,2,64 D1=512,2,64 LL=1KiB,4,64");
        const std::vector<naive::Access> accesses = naive::mixedAccesses(5, 250'000);
        const ReferenceRange range = rangeOf(naive::lackeyText(accesses));
        const naive::Caches expected = naiveRun(processor, accesses);
        QCOMPARE(totalsOf(range, processor), naive::describe(expected.totals).c_str());
        QCOMPARE(sweepGeometries(range, FirstLevelFeed::of(processor)).missesOf(2, 2),
                 expected.totals[Level::D1].all().misses());
    }

    /// Caches of over 2,048 lines keep their sets in another way than small ones.
    void largeCachesMatchTheNaiveOnes()
    {
        const std::vector<naive::Access> accesses = naive::mixedAccesses(7, 70'000);
        for (const Rules rules : {Rules::Cachegrind, Rules::Split}) {
            const Processor processor = processorOf(rules == Rules::Split ? "D1=33KiB,4,16" : "L1=32KiB,16,8", rules);
            const naive::Caches expected = naiveRun(processor, accesses);
            const MissCounts all = expected.totals[processor.presentLevels().front()].all();
            QVERIFY(all.capacity > 0 && all.conflict > 0);
            QCOMPARE(totalsOf(rangeOf(naive::lackeyText(accesses)), processor),
                     naive::describe(expected.totals).c_str());
        }
    }

    void aQuietSetKeepsItsOrderWhileTheTimesAreRenumbered()
    {
        // Of two sets, the odd one is so busy that the even one's lines leave the fully associative shadow.
        std::vector<naive::Access> accesses;
        for (std::uint64_t round = 0; round < 30; ++round) {
            for (const std::uint64_t line : {std::uint64_t{0}, 2 + round % 2 * 2, std::uint64_t{0}})
                accesses.push_back({Ops::Write, 64 * line, 8});
            for (std::uint64_t step = 0; step < 7000; ++step)
                accesses.push_back({Ops::Read, 64 * (1 + step % 5 * 2), 8});
        }
        const Processor processor = processorOf("D1=256,2,64");
        QCOMPARE(totalsOf(rangeOf(naive::lackeyText(accesses)), processor),
                 naive::describe(naiveRun(processor, accesses).totals).c_str());
    }

    void oneInstructionsCountsOutgrowSixteenBits()
    {
        const ReferenceRange range = rangeOf(repeated("I  400,4\n M 0,8\n M 0,8\n M 80,8\n", 70'000));
        for (const Rules rules : {Rules::Cachegrind, Rules::Split}) {
            const MissProfile profile =
                missProfileOf(range, processorOf("I1=128,1,64 D1=128,1,64", rules), Detail::Places);
            const CulpritCounts& row = profile.culprits[Grouping::Line].at(0);
            QCOMPARE(row.counts[Level::I1], (MissCounts{70'000, 1, 0, 0}));
            QCOMPARE(row.counts[Level::D1], (MissCounts{rules == Rules::Split ? 420'000U : 210'000U, 2, 0, 139'998}));
        }
    }

    void blamesLinesFunctionsAndVariables()
    {
        const Imagined program = imaginedProgram(11);
        const Processor processor = processorOf("I1=512,2,64 D1=2KiB,2,64 LL=8KiB,4,64 DTLB=2,2,4KiB");
        const MissProfile profile = missProfileOf(rangeOf(program.recording), processor, Detail::Variables);
        const naive::Caches expected = naiveRun(processor, program.accesses);
        for (const auto& [grouping, rows] :
             {std::pair{Grouping::Line, 9U}, {Grouping::Function, 2U}, {Grouping::Variable, 4U}}) {
            QCOMPARE(profile.culprits[grouping].size(), rows);
            for (const CulpritCounts& row : profile.culprits[grouping]) {
                PerLevel<MissCounts> sum{};
                for (const auto& [tag, counts] : expected.byCulprit) {
                    for (const Level level : allLevels)
                        sum[level] += belongsTo(tag, row.culprit) ? counts[level] : MissCounts();
                }
                QVERIFY2(row.counts == sum, row.culprit.title().c_str());
            }
        }
    }

    void keepsEachLevelsWorstRowsAndTheSumOfTheRest()
    {
        const ReferenceRange range = rangeOf(imaginedProgram(11).recording);
        const Processor processor = processorOf("I1=512,2,64 D1=2KiB,2,64 DTLB=2,2,4KiB");
        const MissProfile whole = missProfileOf(range, processor, Detail::Variables);
        const MissProfile cut = missProfileOf(range, processor, Detail::Variables, {}, 3);
        QVERIFY(whole.isWhole() && !cut.isWhole());
        QCOMPARE(cut.omitted[Grouping::Line].sum.culprit.name, "(6 other lines)");
        QCOMPARE(cut.omitted[Grouping::Function].count, 0U);
        for (const Grouping grouping : allGroupings) {
            CulpritCounts sum = cut.omitted[grouping].sum;
            for (const CulpritCounts& row : cut.culprits[grouping])
                sum.addCounts(row);
            for (const Level level : whole.usedLevels()) {
                QCOMPARE(sum.counts[level], whole.totals[level].all());
                QCOMPARE(cut.ranked(grouping, level).at(0)->counts[level],
                         whole.ranked(grouping, level).at(0)->counts[level]);
            }
        }
        const ReuseProfile all = reuseProfileOf(range, FirstLevelFeed::of(processor));
        const ReuseProfile kept = reuseProfileOf(range, FirstLevelFeed::of(processor), {}, &cut);
        QCOMPARE(kept.all.byOctave, all.all.byOctave);
        for (const auto& [culprit, reuses] : all.byCulprit) {
            QCOMPARE(kept.byCulprit.contains(culprit), cut.find(culprit) != nullptr);
            QVERIFY(!cut.find(culprit) || kept.byCulprit.at(culprit).byOctave == reuses.byOctave);
        }
    }

    void optionsAndSelectionsPickTheirRecords()
    {
        const Imagined program = imaginedProgram(3);
        const Processor processor = processorOf("I1=512,2,64 D1=1KiB,4,64 LL=8KiB,4,64");
        for (const std::string& content : {program.recording, naive::lackeyText(program.accesses)}) {
            for (const Ops ops : {Ops::All, Ops::Read, Ops::Fetch | Ops::Write}) {
                std::vector<naive::Access> kept = program.accesses;
                std::erase_if(kept, [ops](const naive::Access& access) { return !overlap(access.ops, ops); });
                const auto expected = [&](std::size_t skipped, std::size_t length, std::size_t warmup) {
                    return QString(
                        naive::describe(naiveRun(processor, std::span(kept).subspan(skipped, length), warmup).totals)
                            .c_str());
                };
                ReadOptions options;
                options.ops = ops;
                options.skip = Records(101);
                options.limit = Records(kept.size() - 200);
                options.warmup = Records(kept.size() / 3);
                QCOMPARE(totalsOf(rangeOf(content, options), processor),
                         expected(101, kept.size() - 200, kept.size() / 3));
                options.warmup = {};
                QCOMPARE(totalsOf(rangeOf(content, options, Selection{{500, 1300}, false}), processor),
                         expected(600, 801, 0));
                QCOMPARE(totalsOf(rangeOf(content, options, Selection{{500, 1300}, true}), processor),
                         expected(101, 1300, 499));
            }
        }
    }

    void onePassGivesEveryGeometry()
    {
        const std::vector<naive::Access> accesses = naive::mixedAccesses(8, 3000);
        ReadOptions options;
        options.warmup = Records(400);
        const ReferenceRange range = rangeOf(naive::lackeyText(accesses), options);
        for (const Rules rules : {Rules::Cachegrind, Rules::Split, Rules::Cachelab}) {
            for (const Level level : {Level::D1, Level::L1}) {
                Processor processor{{}, rules};
                processor.levels[level] = Geometry{1, 1, Bytes(32)};
                const GeometrySweep sweep = sweepGeometries(range, FirstLevelFeed::of(processor));
                for (const auto& [bits, ways] :
                     {std::pair{0U, 1U}, {0U, 32U}, {1U, 9U}, {2U, 3U}, {3U, 17U}, {6U, 1U}, {7U, 2U}, {18U, 1U}}) {
                    processor.levels[level] = sweep.geometry(bits, ways);
                    const MissCounts expected = naiveRun(processor, accesses, 400).totals[level].all();
                    QCOMPARE(sweep.references, expected.references);
                    QCOMPARE(sweep.missesOf(bits, ways), expected.misses());
                }
            }
        }
    }

    /// A distance below 2^k lines is a hit in a fully associative cache of that size.
    void eachCulpritHasItsOwnReuseDistances()
    {
        const Imagined program = imaginedProgram(4);
        const ReuseProfile profile =
            reuseProfileOf(rangeOf(program.recording), FirstLevelFeed::of(processorOf("D1=1KiB,4,64")));
        QCOMPARE(profile.byCulprit.size(), 9U + 2 + 3);
        for (const std::uint32_t lines : {2U, 16U, 128U}) {
            const naive::Caches caches =
                naiveRun(processorOf(QString("D1=%1,%2,64").arg(64 * lines).arg(lines)), program.accesses);
            for (const auto& [culprit, reuses] : profile.byCulprit) {
                MissCounts expected;
                for (const auto& [tag, counts] : caches.byCulprit)
                    expected += belongsTo(tag, culprit) ? counts[Level::D1] : MissCounts();
                std::uint64_t hits = 0;
                for (std::size_t octave = 0; octave < reuses.byOctave.size(); ++octave)
                    hits += 1ULL << octave <= lines ? reuses.byOctave[octave] : 0;
                QCOMPARE(reuses.references(), expected.references);
                QCOMPARE(hits, expected.references - expected.misses());
            }
        }
    }

    void aPlainTraceBlamesTheFetchBefore()
    {
        const MissProfile profile =
            missProfileOf(rangeOf("I  400,4\n L 1000,8\nI  404,4\n L 1000,8\n S 2000,8\n S 3000,8\n"),
                          processorOf("D1=1KiB,4,64"), Detail::Variables);
        QVERIFY(!profile.has(Grouping::Function));
        const auto rows = profile.ranked(Grouping::Line, Level::D1);
        QCOMPARE(rows.size(), 2U);
        QCOMPARE(rows[0]->culprit.title(), "0x404");
        QCOMPARE(rows[0]->counts[Level::D1], (MissCounts{3, 2, 0, 0}));
    }

    void refusesImpossibleGeometries()
    {
        for (const auto& [levels, complaint] : {std::pair{"D1=48KiB,7,64", "no whole number of sets"},
                                                {"D1=48KiB,8,48", "power of two"},
                                                {"D1=48KiB,0,64", "ways must be"},
                                                {"D1=48KiB,12", "such as 48KiB,12,64"},
                                                {"D1=1TiB,8,64", "at most"},
                                                {"DTLB=64,5,4KiB", "64 entries in 5 ways"},
                                                {"D1=1KiB,1,64 L1=1KiB,1,64", "cannot stand beside"}})
            VERIFY_CONTAINS(errorOf<UsageError>([spelling = levels] { processorOf(spelling).check(); }), complaint);
    }

    void readsTheMachineFromSysfs()
    {
        const Scratch root;
        const auto write = [&](const QString& path, const QString& text) {
            QDir(root.path()).mkpath(path.section('/', 0, -2));
            root.write(path, text.toStdString() + '\n');
        };
        const auto addCore = [&](int number, const char* kilohertz, const QStringList& caches) {
            const QString core = QString("sys/devices/system/cpu/cpu%1/").arg(number);
            write(core + "cpufreq/cpuinfo_max_freq", kilohertz);
            for (qsizetype index = 0; index < caches.size(); ++index) {
                QStringList values = caches[index].split(' ');
                for (const char* file : {"level", "type", "size", "ways_of_associativity", "coherency_line_size"})
                    write(core + QString("cache/index%1/").arg(index) + file, values.takeFirst());
            }
        };
        const auto presets = [&] {
            return machinePresets(root.path().toStdString(), presetNamed("skylake").processor);
        };
        addCore(0, "3900000",
                {"1 Data 32K 8 64", "1 Instruction 64K 8 64", "2 Unified 2048K 16 64", "3 Unified 520192K 0 64"});
        const Processor slow = processorOf("I1=64KiB,8,64 D1=32KiB,8,64 L2=2MiB,16,64 LL=508MiB,16,64 DTLB=64,4,4KiB");
        QCOMPARE(presets().size(), 1U);
        QVERIFY(presets()[0].processor == slow);
        QCOMPARE(presets()[0].guesses, "LL's ways and the TLB are guesses");

        addCore(1, "5100000",
                {"1 Data 48K 12 64", "1 Instruction 32K 8 64", "2 Unified 1280K 10 64", "3 Unified 520192K 16 64"});
        QVERIFY(presets().at(1).processor == slow);
        write("proc/cpuinfo", "processor : 0\nflags : fpu hypervisor");
        QVERIFY(presets()[0].processor
                == processorOf("I1=32KiB,8,64 D1=48KiB,12,64 L2=1280KiB,10,64 LL=32MiB,16,64 DTLB=64,4,4KiB"));
        QCOMPARE(presets()[0].guesses, "these are the fast cores of two kinds, and this virtual machine's part of a "
                                       "shared LL of 508 MiB and the TLB are guesses");
    }
};

QTEST_GUILESS_MAIN(TestProcessor)
#include "tst_processor.moc"
