#include "engine/features/programs/recording/demangling.h"
#include "engine/features/programs/recording/recording_writer.h"
#include "tests/support/recordings.h"
#include "tests/support/traces.h"

using namespace cachescope;
using namespace cachescope::test;

namespace {

/// Three frames of 100 reads.
std::vector<std::string> threeParts()
{
    RecordingWriter writer;
    const auto run = writer.addRun({{}});
    std::vector<std::string> parts;
    for (std::uint64_t address = 1; address <= 300; ++address) {
        writer.execute(run, std::array{64 * address * address});
        if (address % 100 == 0)
            parts.push_back(address == 300 ? writer.takeLastPart() : writer.takePart());
    }
    return parts;
}

/// 100 good reads, and then frames of this kind.
std::string goodStartAnd(WireFrameKind kind, const std::string& payload, int frames = 1)
{
    std::string content = threeParts()[0];
    FramePacker packer;
    for (int frame = 0; frame < frames; ++frame)
        packer.append(kind, payload, content);
    packer.append(WireEnd, {}, content);
    return content;
}

std::string numbers(std::initializer_list<std::uint64_t> values)
{
    std::string bytes;
    appendNumbers(values, bytes);
    return bytes;
}

} // namespace

class TestBadRecordings : public QObject
{
    Q_OBJECT

private slots:
    void aCutOrDamagedOneGivesWhatItHolds()
    {
        const std::vector<std::string> parts = threeParts();
        const std::string start = parts[0] + parts[1];
        QCOMPARE(warningsOf(start + parts[2]), "");
        for (std::size_t at = 0; at < parts[2].size(); at += 7) {
            std::string damaged = parts[2];
            damaged[at] ^= 0x10;
            for (const std::string& content : {start + parts[2].substr(0, at), start + damaged}) {
                const TraceInfo info = traceOf(content)->info();
                QVERIFY(info.isPartial && (info.counts.records == 200 || info.counts.records == 300));
                VERIFY_CONTAINS(info.warnings.at(0).c_str(), "only the part before that was read");
                TraceReader skimmer(TraceSource::text("test", content), {});
                skimmer.readReferences();
                QCOMPARE(skimmer.info().counts.records, info.counts.records);
                QCOMPARE(skimmer.info().warnings, info.warnings);
                // Every read is of a new line, so the misses also show that the addresses were kept.
                const MissProfile profile = missProfileOf(referencesIn(skimmer.references(), skimmer.info()),
                                                          processorOf(processorView()), Detail::Variables);
                QCOMPARE(profile.totals[Level::D1].all(), (MissCounts{info.counts.records, info.counts.records, 0, 0}));
            }
        }
        VERIFY_CONTAINS(warningsOf(start + parts[2] + start), "follows the recording's end");
        VERIFY_CONTAINS(refusalOf(start, true), "cut off");
        VERIFY_CONTAINS(refusalOf(std::string(start).replace(12, 1, "\2")), "format version 2");
    }

    /// The frame's checksum is right, so only the decoder can find the fault.
    void nonsenseInAFrameLeavesWhatCameBefore()
    {
        std::mt19937 random(1);
        int refused = 0;
        for (int round = 0; round < 300; ++round) {
            std::string payload(4 + random() % 30, '\0');
            std::generate(payload.begin(), payload.end(),
                          [&] { return static_cast<char>(random() % 7 * 8 + random() % 9 / 8); });
            if (round % 4 > 1)
                payload = FrameStreams{payload.substr(0, 3), payload.substr(3)}.payload();
            std::string content = threeParts()[0];
            FramePacker packer;
            packer.append({static_cast<std::uint32_t>(WireDefinitions + round % 4), 0, {round % 4 > 1 ? 3U : 0}},
                          payload, content);
            packer.append(WireEnd, {}, content);
            const View view = processorView();
            const auto results = resultsOf(TraceSource::text("test", content), view);
            QVERIFY2(!results->failure, results->failure.value_or(Failure()).message.c_str());
            // Some nonsense happens to be valid, and may add up to three references.
            const TraceInfo& info = results->info;
            QVERIFY(info.counts.records >= 100 && info.counts.records <= (info.isPartial ? 100 : 103));
            QVERIFY(findingsOf({view, results}).totalsAt(Level::D1).at(0).compulsory >= 100);
            if (info.isPartial) {
                ++refused;
                VERIFY_CONTAINS(info.warnings.at(0).c_str(), "only the part before that was read");
                QCOMPARE(findingsOf({view, results}).totalsAt(Level::D1).at(0), (MissCounts{100, 100, 0, 0}));
            }
        }
        QVERIFY(refused > 100);
    }

    void damageThatOnlyAReplayFindsIsFatalWhenStrict()
    {
        // The frame holds one read, and says that it is a write. It lies past all that detection decodes.
        std::vector<std::string> parts = loopInParts(30);
        FramePacker().append({WireRuns, 0, {0, 1, 0, 2}}, FrameStreams{numbers({0}), numbers({0, 0})}.payload(),
                             parts[25]);
        FramePacker().append({WireRuns, 0, {0, 2, 0, 2}}, FrameStreams{numbers({0}), numbers({0, 0})}.payload(),
                             parts[20]);
        const TraceSource source = TraceSource::text("test", concatenated(parts));
        const View view = processorView();
        const auto results = resultsOf(source, view);
        QVERIFY(results->info.isPartial && results->failedTopics.empty());
        QCOMPARE(results->info.warnings.size(), 1U);
        QCOMPARE(results->info.counts.records, 21U * 800);
        QCOMPARE(findingsOf({view, results}).totalsAt(Level::D1).at(0).references, 21U * 400);
        ReadOptions strict;
        strict.strict = true;
        VERIFY_CONTAINS(errorOf<InputError>([&] { resultsOf(source, view, strict); }), "in a strict reading");
    }

    void whatUnpacksOutOfProportionIsRefused_data()
    {
        QTest::addColumn<std::string>("content");
        QTest::addColumn<QString>("warning");
        const std::string longText = numbers({WireText, 16'000}) + std::string(16'000, 'x');
        std::string places = longText;
        std::string changes;
        for (std::uint64_t number = 1; number < 100'000; ++number) {
            places += numbers({WirePlace, 0, 0, 0, 1, number});
            changes += number < 4000 ? numbers({0, number << 36U | 1U, 1, 1}) : "";
        }
        const char* tooMany = "defines far more";
        QTest::newRow("steps") << goodStartAnd(WireDefinitions, repeated(numbers({WireStep, 0, 8, 0}), 1'000'000))
                               << tooMany;
        QTest::newRow("runs that overlap") << goodStartAnd(
            WireDefinitions, repeated(numbers({WireStep, 0, 8, 0}), 4096) + repeated(numbers({WireRun, 0, 4096}), 1000))
                                           << tooMany;
        QTest::newRow("texts") << goodStartAnd(WireDefinitions, repeated(longText, 250), 20) << tooMany;
        QTest::newRow("places with one long name") << goodStartAnd(WireDefinitions, places) << tooMany;
        QTest::newRow("programs") << goodStartAnd(WireImage, {}, 65'536) << tooMany;
        QTest::newRow("notes") << goodStartAnd(WireNote, std::string(100'000, 'x'), 40) << "more than 32 notes";
        QTest::newRow("changes") << goodStartAnd(WireChanges, std::string(2'000'000, '\0')) << "is damaged";

        QTest::newRow("facts of a step that is not defined")
            << goodStartAnd(WireStepFacts, numbers({2, 0, 0})) << "is damaged";
        QTest::newRow("a field outside its structure")
            << goodStartAnd(WireLayout, numbers({0, 0, 8, 1, 0, 4, 5})) << "is damaged";

        RecordingWriter writer;
        writer.execute(writer.addRun({{}}), std::array<std::uint64_t, 1>{64});
        writer.addVariable(WireGlobal, "a");
        std::string scattered = writer.takePart();
        FramePacker().append(WireChanges, changes, scattered);
        QTest::newRow("scattered variables") << scattered + writer.takeLastPart() << "scatters its variables";
    }

    void whatUnpacksOutOfProportionIsRefused()
    {
        QFETCH(std::string, content);
        QFETCH(QString, warning);
        const View view = processorView();
        const auto results = resultsOf(TraceSource::text("test", content), view);
        QCOMPARE(results->info.warnings.size(), 1U);
        VERIFY_CONTAINS(results->info.warnings[0].c_str(), warning);
        QCOMPARE(findingsOf({view, results}).totalsAt(Level::D1).at(0).compulsory, results->info.counts.records);
        for (const std::string& note : results->info.notes)
            QVERIFY(note.size() < 2100);
    }

    void aSymbolThatCouldExplodeStaysMangled()
    {
        // Each type is a pair of the one before, so the name doubles 34 times.
        std::string symbol = "_Z1fSt4pairIiiE";
        for (const char number : std::string_view("0123456789ABCDEFGHIJKLMNOPQRSTUVWX"))
            symbol += std::string("S_IS") + number + "_S" + number + "_E";
        QCOMPARE(demangled(symbol), symbol);
        QCOMPARE(demangled(symbol.substr(0, 25)),
                 "f(std::pair<int, int>, std::pair<std::pair<int, int>, std::pair<int, int> >)");
        VERIFY_CONTAINS(demangled("_ZTVSt23_Sp_counted_ptr_inplaceISt6vectorINSt7__cxx1112basic_stringIcSt11char_"
                                  "traitsIcESaIcEEESaIS6_EESaIvELN9__gnu_cxx12_Lock_policyE2EE")
                            .c_str(),
                        "vtable for std::_Sp_counted_ptr_inplace<std::vector<");
    }
};

QTEST_GUILESS_MAIN(TestBadRecordings)
#include "tst_bad_recordings.moc"
