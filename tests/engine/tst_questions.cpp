#include "engine/core/resources.h"
#include "engine/session/questions/inquiry.h"
#include "engine/session/questions/misses.h"
#include "tests/support/naive.h"

#include <atomic>

using namespace cachescope;
using namespace cachescope::test;

namespace {

std::atomic<int> started = 0;
std::atomic<bool> isHeldUp = false;

/// The number of accesses, times a factor. Factor 0 fails, and a negative one is held up.
struct LengthOf
{
    using Answer = std::int64_t;

    int factor = 1;
    Scope scope = {};

    Work<Answer> prepare(Asker& asker) const
    {
        return overExcerpt(asker, scope, [*this](const Excerpt& excerpt, const std::stop_token& stop) {
            ++started;
            while (factor < 0 && isHeldUp)
                throwIfStopped(stop);
            if (factor == 0)
                throw ResourceError("no room");
            return factor * static_cast<std::int64_t>(excerpt.range.length());
        });
    }
    auto operator<=>(const LengthOf&) const = default;
};

struct TwiceOf
{
    using Answer = std::int64_t;

    LengthOf length;

    Work<Answer> prepare(Asker& asker) const
    {
        const auto once = asker.need(length);
        return once ? Work<Answer>([once](const std::stop_token&) { return shared(2 * *once); }) : Work<Answer>();
    }
    auto operator<=>(const TwiceOf&) const = default;
};

std::int64_t answerTo(Inquiry& inquiry, const LengthOf& question)
{
    return *inquiry.answer([&](Asker& asker) { return asker.want(question); });
}

} // namespace

class TestQuestions : public QObject
{
    Q_OBJECT

private slots:
    void cleanup()
    {
        started = 0;
        resources::setThreads(0);
    }

    void anAnswerIsComputedOnceAndKeptUntilAnotherArrives()
    {
        Inquiry inquiry(excerptOf("1 2 3 1 2"));
        QCOMPARE(answerTo(inquiry, {2}), 10);
        QCOMPARE(answerTo(inquiry, {2}), 10);
        QCOMPARE(started.load(), 1);
        QCOMPARE(answerTo(inquiry, {3}), 15);
        QVERIFY(!inquiry.answers().to(LengthOf{2}));
    }

    void answersAboutASelectionGoWithIt()
    {
        Inquiry inquiry(excerptOf("1 2 3 1 2"));
        QCOMPARE(answerTo(inquiry, {1, Selection{{2, 4}}}), 3);
        QCOMPARE(inquiry.answers().all<ExcerptOf>().size(), 2U);
        QCOMPARE(answerTo(inquiry, {1}), 5);
        QCOMPARE(inquiry.answers().all<ExcerptOf>().size(), 1U);
    }

    void onlyANeededAnswerMakesANewPlan()
    {
        Inquiry inquiry(excerptOf("1 2 3"));
        for (const bool isNeeded : {false, true}) {
            inquiry.pursue([&](Asker& asker) { isNeeded ? asker.need(LengthOf{5}) : asker.want(LengthOf{4}); });
            bool plansAgain = false;
            while (inquiry.tasksLeft() > 0)
                plansAgain = inquiry.collect();
            QCOMPARE(plansAgain, isNeeded);
        }
    }

    void urgentWorkGoesFirstAndTheRestStartsAgain()
    {
        resources::setThreads(1);
        isHeldUp = true;
        Inquiry inquiry(excerptOf("1 2 3"));
        inquiry.pursue([](Asker& asker) { asker.want(LengthOf{-1}); });
        QTRY_COMPARE(started.load(), 1);
        inquiry.pursue([](Asker& asker) {
            asker.setUrgent(true);
            asker.want(LengthOf{2});
            asker.setUrgent(false);
            asker.want(LengthOf{-1});
        });
        QTRY_COMPARE(started.load(), 3);
        inquiry.collect();
        QVERIFY(inquiry.answers().to(LengthOf{2}) && !inquiry.answers().to(LengthOf{-1}));
        isHeldUp = false;
        QCOMPARE(answerTo(inquiry, {-1}), -3);
        QCOMPARE(started.load(), 3);
    }

    void aFailureReachesTheAskerAndSpoilsNothing()
    {
        Inquiry inquiry(excerptOf("1 2 3"));
        QCOMPARE(errorOf<ResourceError>([&] { answerTo(inquiry, {0}); }), "no room");
        QCOMPARE(answerTo(inquiry, {1}), 3);
    }

    void aFailureStaysWithItsQuestionAndThoseThatBuildOnIt()
    {
        Inquiry inquiry(excerptOf("1 2 3"));
        std::string outcomes;
        const auto plan = [&](Asker& asker) {
            outcomes.clear();
            for (const int factor : {0, 1, 0}) {
                const auto answer = asker.want(TwiceOf{{factor}});
                outcomes += asker.takeFailure() ? "failed " : (answer ? std::to_string(*answer) + ' ' : "open ");
            }
        };
        const auto settle = [&] {
            for (inquiry.pursue(plan); inquiry.tasksLeft() > 0; inquiry.pursue(plan))
                inquiry.collect();
        };
        settle();
        QCOMPARE(outcomes, "failed 6 failed ");
        QCOMPARE(started.load(), 2);
        settle();
        QCOMPARE(started.load(), 2);
        inquiry.retryForLackOfRoom();
        settle();
        QCOMPARE(started.load(), 3);
    }

    void beladysCurveOutlastsInterruptionsAndThenSparesSimulations()
    {
        const Keys keys = mixedKeys(5, 1200, 80);
        Inquiry inquiry(excerptOf(keyList(keys)));
        for (unsigned round = 0; round < 400; ++round) {
            inquiry.pursue(
                [&](Asker& asker) { round % 3 == 0 ? nullptr : everyCapacityOf(asker, {}, beladyPolicy()); });
            inquiry.collect();
        }
        inquiry.answer([](Asker& asker) { return everyCapacityOf(asker, {}, beladyPolicy()); });
        for (const std::uint64_t capacity : {1, 7, 30}) {
            const auto misses =
                inquiry.answer([&](Asker& asker) { return missesOf(asker, {}, beladyPolicy(), {capacity}); });
            QCOMPARE(misses.value_or(Tally()).count, naive::misses("belady", keys, capacity));
        }
        QVERIFY(inquiry.answers().all<Simulated>().empty());
    }
};

QTEST_GUILESS_MAIN(TestQuestions)
#include "tst_questions.moc"
