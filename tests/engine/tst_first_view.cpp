#include "engine/features/hot_spots/hot_spots.h"
#include "engine/features/overview/first_view.h"
#include "engine/features/policy_panel/gains.h"
#include "engine/features/steps/steps.h"
#include "engine/session/questions/inquiry.h"
#include "engine/session/session.h"
#include "tests/support/naive.h"
#include "tests/support/views.h"

#include <fmt/format.h>

#include <numeric>

using namespace cachescope;
using namespace cachescope::test;

namespace {

/// Silberschatz, Galvin and Gagne, "Operating System Concepts", the figures on page replacement.
constexpr const char* silberschatz = "7 0 1 2 0 3 0 4 2 3 0 3 2 1 2 0 1 7 0 1";

std::shared_ptr<const Results> resultsOf(const std::string& trace, const View& view, const char* name = "t")
{
    return Session(TraceSource::text(name, trace), {}, view).waitUntilIdle();
}

View viewAt(const char* a, const char* b, const char* policies)
{
    View view = overview();
    view.capacities = {CapacitySpec::parse(a), CapacitySpec::parse(b)};
    view.policies = policiesNamed(policies);
    return view;
}

Steps stepsOf(const std::string& trace, const char* policy, Capacity capacity, const Scope& scope = {})
{
    return *Inquiry(excerptOf(trace)).answer([&](Asker& asker) {
        return asker.want(StepsOf{scope, policyNamed(policy), capacity});
    });
}

/// The frames after each miss, which is what the books draw.
QString framesAtMisses(const Steps& steps)
{
    QStringList columns;
    for (const Steps::Step& step : steps.steps) {
        QString column;
        for (const std::optional<std::string>& frame : step.frames)
            column += frame.value_or("-").c_str();
        if (!step.isHit)
            columns.append(column);
    }
    return columns.join(' ');
}

KeyGroup groupsOf(const std::string& trace)
{
    return Inquiry(excerptOf(trace)).answer([](Asker& asker) { return asker.want(HotSpotsOf{{}, {1}}); })->groups;
}

QString partsOf(const KeyGroup& whole)
{
    QStringList parts;
    for (const KeyGroup& part : whole.parts)
        parts.append(QString("%1=%2").arg(part.name.c_str()).arg(part.misses));
    return parts.join(", ");
}

bool addsUp(const KeyGroup& whole)
{
    std::array<std::uint64_t, 3> sums{};
    for (const KeyGroup& part : whole.parts)
        sums = {sums[0] + part.keys, sums[1] + part.accesses, sums[2] + part.misses};
    return whole.parts.empty()
           || (sums == std::array{whole.keys, whole.accesses, whole.misses}
               && std::ranges::all_of(whole.parts, addsUp));
}

} // namespace

class TestFirstView : public QObject
{
    Q_OBJECT

private slots:
    void stepsAreThoseOfTheTextbook()
    {
        QCOMPARE(framesAtMisses(stepsOf(silberschatz, "fifo", {3})),
                 "7-- 70- 701 201 231 230 430 420 423 023 013 012 712 702 701");
        QCOMPARE(framesAtMisses(stepsOf(silberschatz, "belady", {3})), "7-- 70- 701 201 203 243 203 201 701");
        const Steps lru = stepsOf(silberschatz, "lru", {3});
        QCOMPARE(framesAtMisses(lru), "7-- 70- 701 201 203 403 402 432 032 132 102 107");
        QCOMPARE(lru.sentenceFor(8),
                 "Step 9 of 20: key 2 misses, and evicts 3. 3 other keys came since its last use. 7 misses so far.");
    }

    void stepsShowBeladysAnomaly()
    {
        // Belady, Nelson and Shedler, 1969.
        const char* anomaly = "1 2 3 4 1 2 5 1 2 3 4 5";
        QCOMPARE(framesAtMisses(stepsOf(anomaly, "fifo", {3})), "1-- 12- 123 423 413 412 512 532 534");
        QCOMPARE(framesAtMisses(stepsOf(anomaly, "fifo", {4})), "1--- 12-- 123- 1234 5234 5134 5124 5123 4123 4523");
    }

    void everyPolicyStepsToItsOwnCount()
    {
        const Keys keys = mixedKeys(2, 200, 12);
        for (const Policy& policy : allPolicies()) {
            const Steps steps = stepsOf(keyList(keys), policy.name().c_str(), {5});
            QCOMPARE(steps.steps.back().missesSoFar,
                     naive::misses(policy.name() == "gdsf" ? "lfuda" : policy.name(), keys, 5));
            QCOMPARE(steps.steps.back().frames.size(), 5U);
        }
    }

    void stepsTakeSelectionsSizesAndRefusals()
    {
        const Steps warm = stepsOf(silberschatz, "lru", {3}, Selection{{4, 6}, true});
        QCOMPARE(framesAtMisses(warm), "201 203");
        QCOMPARE(warm.steps.at(1).distance, 2U);
        QCOMPARE(framesAtMisses(stepsOf(silberschatz, "lru", {3}, Selection{{4, 6}, false})), "2-- 20- 203");
        const Steps sized = stepsOf("key,size\na,40\nb,40\nc,90\nd,200\n", "lru", {100, Unit::Bytes});
        QCOMPARE(framesAtMisses(sized), "a- ab c- c-");
        VERIFY_CONTAINS(QString::fromStdString(sized.sentenceFor(2) + sized.sentenceFor(3)),
                        QRegularExpression("evicts a, b.*d misses, and is kept out"));
        QVERIFY(stepsOf(keyList(mixedKeys(1, 900, 200)), "lru", {33}).steps.empty());
    }

    void hotKeysAreGroupedByWhatTheirNamesShare()
    {
        const KeyGroup urls =
            groupsOf("url\n/img/a.png\n/img/b.png\n/img/big/c.png\n/css/a.css\n/css/b.css\n/index\n/img/a.png\n");
        QCOMPARE(partsOf(urls), "/img/…=4, /css/…=2, /index=1");
        QCOMPARE(urls.parts.at(0).nameOfHottest, "/img/a.png");
        QCOMPARE(partsOf(groupsOf("key\nuser:1\nuser:2\ncart:1\nuser:3\ncart:2\n")), "user:…=3, cart:…=2");
        QCOMPARE(partsOf(groupsOf(" L 401000,4\n L 7ff0000,4\n L 402000,4\n L 7ff0040,4\n L 7ff0080,4\n")),
                 "0x7ff0000 to 0x7ff0080=3, 0x401000 to 0x402000=2");
        const KeyGroup disks = groupsOf("volume,offset,size\nsda,0,8192\nsdb,0,12288\n");
        VERIFY_CONTAINS(partsOf(disks), QRegularExpression("^sdb=3, sda=2$"));
        const KeyGroup many = groupsOf(keyList(mixedKeys(1, 60'000, 20'000)));
        QVERIFY(many.accesses == 60'000 && addsUp(many) && addsUp(urls));
    }

    void gainsStartFromOnePolicy()
    {
        const View view = viewAt("3", "4", "belady,lru,fifo");
        const Scene scene(view, resultsOf(silberschatz, view));
        QStringList rows;
        for (const Gain& gain : gainsOver(scene, policyNamed("fifo")))
            rows.append(QString::fromStdString(gain.action + ' ' + (gain.change ? gain.change->ratioText() : "")));
        // 15 misses, against 12, 10, 8, 9 and 6.
        QCOMPARE(rows.join("; "), "FIFO at 3 keys ; Switch to LRU −20%; Grow to 4 keys −33%; LRU at 4 keys −47%; A "
                                  "perfect policy at A −40%; Unlimited memory −60%");
        QCOMPARE(equivalentMemory(scene, lruPolicy()), "");
    }

    void redisIsOnlyOfferedItsOwnPolicies()
    {
        // On a loop that does not fit, MRU beats them all.
        std::string capture;
        for (int i = 0; i < 200; ++i)
            capture += fmt::format("{}.000000 [0 unix:/s] \"GET\" \"k{}\"\n", 1'700'000'000 + i, i % 5);
        const View view = viewAt("3", "4", "mru,redis-lru,redis-lfu");
        const Scene scene(view, resultsOf(capture, view));
        QCOMPARE(gainsOver(scene, policyNamed("redis-lru")).at(1).action, "Switch to Redis LFU");
        VERIFY_CONTAINS(QString::fromStdString(summaryOf(scene)), "the best of Redis's own policies");
        QVERIFY(figureOf(scene.first(), policyNamed("mru"), 3)->hitRate
                > figureOf(scene.first(), policyNamed("redis-lfu"), 3)->hitRate);
    }

    void tracesOfOtherLengthsAreComparedByRate()
    {
        const View view = viewAt("2", "3", "lru");
        const auto before = resultsOf(repeated("1\n2\n1\n3\n", 50), view);
        const Scene scene(view, std::vector{before, resultsOf(repeated("1\n2\n1\n3\n", 5), view, "short")});
        QVERIFY(differInLength(scene) && !differInLength({view, std::vector{before, before}}));
        // 11 of 20 against 101 of 200.
        VERIFY_CONTAINS(QString::fromStdString(summaryOf(scene)),
                        "On short it hits 45.0%: 9% more misses for each access. That trace is 10% as long, so in all "
                        "it has 89% fewer misses.");
    }

    void theAxesFollowTheData()
    {
        Keys nested;
        for (std::uint64_t outer = 0; outer < 200'000; ++outer)
            nested.push_back(outer % 100 == 0 ? 1000 + outer : outer % 40);
        View view = overview();
        view.policies = policiesNamed("lru");
        const Scene steep(view, resultsOf(keyList(nested), view));
        QVERIFY(wantsLogMissRate(steep) && !isExercise(steep.info()));
        QCOMPARE(lowestTellingCapacity(steep), 10U);
        Keys scan(50'000);
        std::iota(scan.begin(), scan.end(), 0);
        QVERIFY(!wantsLogMissRate({view, resultsOf(keyList(scan), view)}));
        view.capacities[0] = CapacitySpec::parse("2");
        QCOMPARE(lowestTellingCapacity({view, resultsOf(keyList(scan), view)}), 2U);
    }
};

QTEST_GUILESS_MAIN(TestFirstView)
#include "tst_first_view.moc"
