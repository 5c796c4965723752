#include "engine/core/relay.h"
#include "engine/curves/lru_profile.h"
#include "engine/curves/simulation.h"
#include "engine/features/overview/overview_topics.h"
#include "engine/features/policy_panel/policy_table.h"
#include "engine/features/programs/processor/presets.h"
#include "engine/features/programs/processor_advice.h"
#include "engine/features/programs/processor_exports.h"
#include "engine/session/plan.h"
#include "engine/session/questions/inquiry.h"
#include "engine/session/questions/misses.h"
#include "engine/session/questions/streaming.h"
#include "engine/session/session.h"
#include "tests/support/recordings.h"
#include "tests/support/traces.h"
#include "tests/support/views.h"

#include <fstream>

using namespace cachescope;
using namespace cachescope::test;

namespace {

std::unique_ptr<Inquiry> inquiryOfStream(const TraceSource& source, const ReadOptions& options = {})
{
    TraceReader reader(source, options);
    reader.readReferences();
    Answers known;
    known.give(StreamOf(), shared(StreamedTrace{reader.stream(), reader.info(), true}));
    return std::make_unique<Inquiry>(RunMode::Batch, std::move(known), [] {});
}

Excerpt wholeOf(Inquiry& inquiry)
{
    return *inquiry.answer([](Asker& asker) { return asker.need(ExcerptOf()); });
}

auto numbersIn(const TraceCounts& counts)
{
    return std::array{counts.records,  counts.accesses, counts.warmupRecords, counts.warmupAccesses,
                      counts.distinct, counts.reads,    counts.writes,        counts.fetches};
}

View processorTab(const char* preset = "zen3")
{
    View view;
    view.topics = {&processorMissesTopic, &processorWaysTopic, &processorReuseTopic};
    chooseProcessor(view, presetNamed(preset).processor);
    return view;
}

std::string tablesOf(const Scene& scene)
{
    return levelsCsv(scene) + culpritsCsv(scene, {{}, Grouping::Function, {}})
           + culpritsCsv(scene, {{}, Grouping::Variable, {}}) + geometriesCsv(scene) + culpritReuseCsv(scene, {});
}

void appendTo(const std::string& path, std::span<const std::string> parts)
{
    std::ofstream(path, std::ios::binary | std::ios::app) << concatenated(parts);
}

std::uint64_t dataReferencesIn(const Scene& scene)
{
    const auto findings = ProcessorFindings::of(scene);
    return findings ? findings->totalsAt(Level::D1).at(0).references : 0;
}

} // namespace

class TestStreaming : public QObject
{
    Q_OBJECT

private slots:
    void aStreamGivesWhatAStoredTraceDoes_data()
    {
        QTest::addColumn<ReadOptions>("options");
        ReadOptions options;
        QTest::newRow("all") << options;
        options.ops = Ops::ReadWrite;
        options.skip = Records(801);
        options.limit = Records(18'000);
        options.warmup = Records(1234);
        QTest::newRow("a part of the data") << options;
        options.ops = Ops::Write | Ops::Fetch;
        options.blockSize = Bytes(3);
        QTest::newRow("blocks that most references straddle") << options;
    }

    void aStreamGivesWhatAStoredTraceDoes()
    {
        QFETCH(ReadOptions, options);
        const std::string content = concatenated(loopInParts(50));
        const Excerpt stored = excerptOf(content, options);
        const auto inquiry = inquiryOfStream(TraceSource::text("test", content), options);
        const Excerpt streamed = wholeOf(*inquiry);
        QVERIFY(streamed.trace->isStreamed() && !stored.trace->isStreamed());
        QCOMPARE(numbersIn(streamed.trace->info().counts), numbersIn(stored.trace->info().counts));
        QCOMPARE(accessesOf(*streamed.trace), accessesOf(*stored.trace));
        for (std::uint64_t record = 1; record < 42'000; record += 3989)
            QCOMPARE(streamed.trace->positionOf(record), stored.trace->positionOf(record));

        const auto lru = lruCurveOf(stored, {});
        for (const std::uint64_t capacity : {1, 4, 100, 1000})
            QCOMPARE(inquiry->answers().to(LruCurveOf())->at(capacity), lru->at(capacity));
        Inquiry ofStored(stored);
        const WorkingSetOf workingSet{automaticWindow(stored.trace->info().counts.records)};
        const auto series = ofStored.answer([&](Asker& asker) { return asker.want(workingSet); });
        QVERIFY(std::ranges::equal(inquiry->answers().to(workingSet)->bins, series->bins, {},
                                   &WorkingSetSeries::Bin::high, &WorkingSetSeries::Bin::high));
        QCOMPARE(*inquiry->answers().to(ReuseTimesOf()),
                 *ofStored.answer([](Asker& asker) { return asker.want(ReuseTimesOf()); }));

        for (const Selection selection : {Selection{{16'500, 17'900}, false}, {{1500, 2000}, true}}) {
            for (const char* policy : {"belady", "belady-bypass", "belady:admit=second-use", "arc", "wtinylfu"})
                QCOMPARE(simulate(Excerpt::of(streamed.trace, selection, {}), policyNamed(policy), {20}),
                         simulate(Excerpt::of(stored.trace, selection, {}), policyNamed(policy), {20}));
        }
    }

    void theProcessorTabFillsWhileTheRecordingGrows()
    {
        const std::vector<std::string> parts = loopInParts(60);
        const Scratch scratch;
        const std::string path = scratch.write("a.csrec", concatenated(std::span(parts).first(25))).toStdString();
        const View view = processorTab();
        Session session(
            TraceSource::followedFile(path), {}, view, [] {}, RunMode::Interactive);
        QTRY_COMPARE_WITH_TIMEOUT(dataReferencesIn({view, session.results()}), 25U * 400, 60'000);
        const Scene partial(view, session.results());
        QCOMPARE(findingsOf(partial).coverage(), Coverage::Partial);
        VERIFY_CONTAINS(adviceFor(findingsOf(partial)).c_str(), "Partial, from the start of the run. Line 7 of loop.c");
        QVERIFY(!partial.covers(processorMissesTopic));
        QTRY_VERIFY_WITH_TIMEOUT(provisionalAnswersIn({session.results(), view}).sweep, 60'000);

        appendTo(path, std::span(parts).subspan(25));
        const Scene live(view, session.waitUntilIdle());
        QCOMPARE(findingsOf(live).coverage(), Coverage::Exact);
        // The window leaves the fetches out of the curves, but not out of the processor.
        QCOMPARE(live.info().counts.records, 60U * 400);
        QCOMPARE(tablesOf(live), tablesOf({view, resultsOf(TraceSource::file(path), view)}));
        QCOMPARE(live.info().counts.census, Census::Pending);
    }

    void aSelectionOfDataReferencesKeepsTheirFetches()
    {
        const TraceSource source = TraceSource::text("test", concatenated(loopInParts(12)));
        View ofData = processorTab();
        ofData.selection = Selection{{401, 3001}, true};
        View ofAll = ofData;
        ofAll.selection = Selection{{801, 6002}, true};
        Session session(
            source, {}, ofData, [] {}, RunMode::Interactive);
        QCOMPARE(tablesOf({ofData, session.waitUntilIdle()}), tablesOf({ofAll, resultsOf(source, ofAll)}));
    }

    void aChangeOfProcessorIsDraftedFirst()
    {
        const View changed = processorTab("zen5");
        std::mutex mutex;
        std::optional<ProcessorFindings> first;
        std::atomic<const Session*> watched = nullptr;
        const auto watch = [&] {
            const std::lock_guard lock(mutex);
            if (watched && !first)
                first = ProcessorFindings::of({changed, watched.load()->results()});
        };
        Session session(TraceSource::text("test", concatenated(loopInParts(100))), {}, processorTab(), watch,
                        RunMode::Interactive);
        session.waitUntilIdle();
        watched = &session;
        session.setView(changed);
        const ProcessorFindings exact = findingsOf({changed, session.waitUntilIdle()});
        const std::lock_guard lock(mutex);
        const ProcessorFindings draft = first.value_or(exact);
        QCOMPARE(draft.coverage(), Coverage::Draft);
        VERIFY_CONTAINS(adviceFor(draft).c_str(), "A draft from a sample");
        QCOMPARE(exact.coverage(), Coverage::Exact);
        QVERIFY(std::abs(MissCounts::ratio(draft.totalsAt(Level::D1)[0].references, 40'000) - 1) < 0.001);
    }

    void theOverviewIsSketchedUntilItIsExact()
    {
        const std::vector<std::string> parts = loopInParts(150);
        const Scratch scratch;
        const std::string path = scratch.write("a.csrec", concatenated(std::span(parts).first(149))).toStdString();
        View view = overview();
        view.capacities = {CapacitySpec::of({16}), CapacitySpec::of({64})};
        view.policies = {lruPolicy(), policyNamed("fifo")};
        view.topics = {&figuresTopic, &workingSetTopic};
        Session session(
            TraceSource::followedFile(path), {}, view, [] {}, RunMode::Interactive);
        QTRY_VERIFY_WITH_TIMEOUT(session.results()->info.counts.accesses > 149 * 400, 60'000);
        const Scene sketched(view, session.results());
        QVERIFY(sketched.first().results().workingSet && !sketched.covers(workingSetTopic));

        appendTo(path, std::span(parts).last(1));
        const Scene exact(view, session.waitUntilIdle());
        for (const Policy& policy : view.policies) {
            const Figure draft = figureOf(sketched.first(), policy, 16).value_or(Figure());
            const Figure figure = figureOf(exact.first(), policy, 16).value_or(Figure());
            QVERIFY(draft.isEstimate && !figure.isEstimate && figure.hitRate > 0.3);
            QVERIFY(std::abs(draft.hitRate - figure.hitRate) < 0.02);
        }
    }

    void aLongStreamKeepsItsOtherPoliciesAsDrafts()
    {
        const auto simulationsOf = [](std::uint64_t claimedAccesses, bool isAsked) {
            const auto inquiry = inquiryOfStream(TraceSource::text("test", concatenated(loopInParts(2))));
            Results results;
            results.isStreamed = true;
            results.info = wholeOf(*inquiry).trace->info();
            results.info.counts.accesses = claimedAccesses;
            View view = overview();
            view.simulatesLongStreams = isAsked;
            const ResolvedView resolved = ResolvedView::of(results, view);
            inquiry->answer([&](Asker& asker) { return askForView(asker, view, resolved); });
            return std::pair(!inquiry->answers().all<Simulated>().empty(),
                             QString(resolved.whyDraftsStay().c_str()).left(8));
        };
        QCOMPARE(simulationsOf(50'000'000, false), std::pair(true, QString()));
        QCOMPARE(simulationsOf(50'000'001, false), std::pair(false, QString("the poli")));
        QCOMPARE(simulationsOf(4'000'000'000, true), std::pair(true, QString()));
        QCOMPARE(simulationsOf(4'000'000'001, true), std::pair(false, QString("only LRU")));
    }

    void aFileThatIsOverwrittenGivesAnErrorAndOneThatIsDeletedDoesNoHarm()
    {
        const Scratch scratch;
        const QString path = scratch.write("a.csrec", concatenated(loopInParts(5)));
        const auto kept = inquiryOfStream(TraceSource::file(path.toStdString()));
        QVERIFY(QFile::remove(path));
        scratch.write("a.csrec", concatenated(loopInParts(5)));
        const auto overwritten = inquiryOfStream(TraceSource::file(path.toStdString()));
        std::ofstream(path.toStdString(), std::ios::binary) << concatenated(loopInParts(9, 300));
        QCOMPARE(wholeOf(*kept).trace->info().counts.reads, 1000U);
        VERIFY_CONTAINS(errorOf<InputError>([&] { wholeOf(*overwritten); }), "file has changed");
    }

    void progressCountsReferencesRatherThanBytes()
    {
        const Scratch scratch;
        const std::string path = scratch.write("a.csrec", concatenated(loopInParts(8, 10'000))).toStdString();
        TraceReader reader(TraceSource::file(path), {});
        reader.keepReferences();
        reader.read([](const AccessBatch&, const ReadProgress& progress) {
            QVERIFY(std::abs(progress.fraction.value_or(-1) - static_cast<double>(progress.counts.records) / 320'000)
                    < 0.06);
        });
        std::vector<double> fractions;
        const ProgressListener listener(
            [&](const Progress* progress) { fractions.push_back(progress ? progress->fraction.value_or(0) : 2); });
        missProfileOf(referencesIn(reader.references(), reader.info()), presetNamed("zen3").processor, Detail::Kinds);
        fractions.erase(std::unique(fractions.begin(), fractions.end()), fractions.end());
        QCOMPARE(fractions, (std::vector<double>{0, 0.125, 0.25, 0.375, 0.5, 0.625, 0.75, 0.875, 1, 2}));
    }

    void aRelayKeepsTheOrderAtEveryStageAndPassesOnAFailure()
    {
        const auto restore = qScopeGuard([threads = resources::threads()] { resources::setThreads(threads); });
        for (const unsigned threads : {1, 2, 5}) {
            resources::setThreads(threads);
            std::array<int, 3> next{};
            const auto stage = [&](std::size_t index) {
                return [&next, index](std::pair<int, std::size_t>& batch) {
                    if (batch.first != next.at(index)++ || batch.second++ != index || batch.first == 300)
                        throw std::runtime_error(std::to_string(batch.first));
                };
            };
            Relay<std::pair<int, std::size_t>> relay({stage(0), stage(1), stage(2)});
            QCOMPARE(errorOf<std::runtime_error>([&] {
                         for (int number = 0; number < 400; ++number) {
                             relay.batch() = {number, 0};
                             relay.send();
                         }
                     }),
                     "300");
        }
    }
};

QTEST_GUILESS_MAIN(TestStreaming)
#include "tst_streaming.moc"
