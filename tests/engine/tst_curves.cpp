#include "engine/curves/byte_curves.h"
#include "engine/curves/landmarks.h"
#include "engine/curves/lru_profile.h"
#include "engine/curves/optimal_curve.h"
#include "engine/curves/scale.h"
#include "engine/curves/simulation.h"
#include "engine/session/questions/inquiry.h"
#include "engine/session/questions/misses.h"
#include "tests/support/naive.h"

using namespace cachescope;
using namespace cachescope::test;

namespace {

Keys loop(std::uint64_t keys, std::size_t passes)
{
    Keys trace;
    for (std::uint64_t i = 0; i < keys * passes; ++i)
        trace.push_back(i % keys);
    return trace;
}

Totals totalsOf(const Excerpt& excerpt)
{
    return lruCurveOf(excerpt, {})->totals();
}

std::shared_ptr<const StepCurve> optimalCurveOf(OptimalCurveBuilder builder)
{
    while (!builder.pending().empty())
        builder.apply(builder.job(builder.pending().back())({}));
    return builder.curve();
}

} // namespace

class TestCurves : public QObject
{
    Q_OBJECT

private slots:
    void wholeCurvesEqualSimulation()
    {
        for (unsigned seed = 1; seed <= 16; ++seed) {
            const std::uint64_t keys = 1 + std::uint64_t{seed} * seed / 2;
            const auto trace = traceOf(sizedTable(mixedKeys(seed, 2500, keys), 90));
            const Excerpt excerpt =
                seed % 3 == 0 ? Excerpt::whole(trace) : Excerpt::of(trace, {{400, 2300}, seed % 3 == 1}, {});
            const auto lru = lruCurveOf(excerpt, {});
            // From many small bands to a single one.
            const std::uint64_t largestBand = std::array<std::uint64_t, 4>{0, 60, 700, 9999}[seed % 4];
            const auto optimal = optimalCurveOf(OptimalCurveBuilder(excerpt, lru->totals(), largestBand));
            for (std::uint64_t capacity = 1; capacity <= keys + 1; ++capacity) {
                QCOMPARE(lru->at(capacity), simulate(excerpt, lruPolicy(), {capacity}));
                QCOMPARE(optimal->at(capacity), simulate(excerpt, beladyPolicy(), {capacity}));
            }
        }
    }

    void optimalCurveOfALongerTrace()
    {
        const Excerpt excerpt = excerptOf(keyList(mixedKeys(2, 200'000, 9000)));
        const auto optimal = optimalCurveOf(OptimalCurveBuilder(excerpt, totalsOf(excerpt), 50'000));
        for (std::uint64_t capacity = 1; capacity < 9000; capacity += 1 + capacity / 2)
            QCOMPARE(optimal->at(capacity), simulate(excerpt, beladyPolicy(), {capacity}));
    }

    void stepsAreWhereTheCountChanges()
    {
        Keys steps;
        lruCurveOf(excerptOf("1 2 3 1 4 2 1"), {})->forEachStep([&](MissCurve::Point point) {
            steps.insert(steps.end(), {point.capacity, point.misses.count});
        });
        QCOMPARE(steps, (Keys{1, 7, 3, 5, 4, 4}));
    }

    void streamingWaitsForFinalSizes()
    {
        const TraceSource source = TraceSource::text("test", "key,size\na,10\nb,5\na,10\na,30\n");
        TraceReader reader(source, {});
        const auto curve = streamLruCurve(reader, source);
        QCOMPARE(curve->totals().all, (Tally{4, 95}));
        QCOMPARE(curve->at(1), (Tally{3, 65}));
    }

    void byteCurveIsExactFromTheLargestObjectUp()
    {
        ReadOptions options;
        options.warmup = Records(500);
        const Excerpt excerpt = excerptOf(sizedTable(mixedKeys(3, 9000, 400), 300), options);
        const MissCurve curve = lruByteCurvesOf(excerpt, totalsOf(excerpt), {}).lru;
        const std::uint64_t largest = excerpt.sizes->largest().count();
        QVERIFY(!curve.known(largest - 1));
        QVERIFY(!curve.known(4097));
        for (const std::uint64_t capacity : capacityGrid(largest, 70'000, 8))
            QCOMPARE(curve.known(capacity), simulate(excerpt, lruPolicy(), {capacity, Unit::Bytes}));
    }

    void lowerBoundIsPfooL()
    {
        const Keys keys = mixedKeys(8, 3000, 120);
        std::vector<std::uint64_t> costs;
        std::map<std::uint64_t, std::size_t> lastUse;
        for (std::size_t now = 0; now < keys.size(); lastUse[keys[now]] = now, ++now) {
            if (lastUse.contains(keys[now]))
                costs.push_back(sizeOfKey(keys[now], 70) * (now - lastUse[keys[now]]));
        }
        std::sort(costs.begin(), costs.end());
        std::partial_sum(costs.begin(), costs.end(), costs.begin());

        const Excerpt excerpt = excerptOf(sizedTable(keys, 70));
        const MissCurve curve = missLowerBoundOf(excerpt, totalsOf(excerpt), {});
        for (const std::uint64_t capacity : {1, 30, 200, 900, 2500}) {
            const auto hits = static_cast<std::uint64_t>(
                std::upper_bound(costs.begin(), costs.end(), capacity * keys.size()) - costs.begin());
            const Tally bound = curve.known(capacity).value_or(Tally());
            QVERIFY(bound.count <= keys.size() - hits && bound.count + 1 >= keys.size() - hits);
            for (const Policy& policy : policiesNamed("all", {Unit::Bytes})) {
                const Tally misses = simulate(excerpt, policy, {capacity, Unit::Bytes});
                QVERIFY(bound.count <= misses.count && bound.bytes <= misses.bytes);
            }
        }
    }

    void adviceReachesTheTarget()
    {
        const Keys keys = mixedKeys(6, 1500, 90);
        Inquiry inquiry(excerptOf(keyList(keys)));
        const auto searchFor = [&](const Policy& policy, double hitRate) {
            return inquiry.answer([&](Asker& asker) { return capacityFor(asker, {}, policy, {hitRate}); });
        };
        for (const Policy& policy : allPolicies()) {
            const CapacitySearch found = searchFor(policy, 0.7);
            QVERIFY(naive::misses(policy.name(), keys, found.capacity) <= 450);
            QVERIFY(naive::misses(policy.name(), keys, found.capacity - 1) > 450);
            QCOMPARE(found.state,
                     policy.kind().isMonotone ? CapacitySearch::State::Smallest : CapacitySearch::State::Verified);
        }
        QCOMPARE(searchFor(beladyPolicy(), 0.99).state, CapacitySearch::State::Unreachable);
    }

    void kneeIsAtTheFootOfACliff()
    {
        const auto steps = lruCurveOf(excerptOf(keyList(loop(80, 10))), {});
        const Landmarks landmarks = landmarksOf(asMissCurve(steps), steps->totals(), Metric::Requests);
        QCOMPARE(landmarks.knees, Keys{80});
        QCOMPARE(landmarks.diminishingReturns, 80U);
    }

    void interpolationSaysSo()
    {
        MissCurve curve;
        curve.add({10, {100, 0}});
        curve.setFloor({1000, {20, 0}});
        const auto valueAt = [&](std::uint64_t capacity) {
            const MissCurve::Value value = curve.at(capacity).value_or(MissCurve::Value{});
            return std::pair(static_cast<int>(value.misses.count), value.isInterpolated);
        };
        QVERIFY(!curve.at(9));
        QCOMPARE(valueAt(10), std::pair(100, false));
        QCOMPARE(valueAt(100), std::pair(60, true));
        QCOMPARE(valueAt(5000), std::pair(20, false));
    }

    void capacitiesResolve()
    {
        TraceInfo blocks;
        blocks.blockSize = Bytes(64);
        blocks.counts.distinct = 100;
        const auto resolved = [](const char* text, const TraceInfo& info) {
            return CapacitySpec::parse(text).resolve(info).amount;
        };
        QCOMPARE(resolved("4096", blocks), 4096U);
        QCOMPARE(resolved("32KB", blocks), 512U);
        QCOMPARE(resolved("100 B", blocks), 1U);
        // 0.29 x 100 is just below 29 in floating point.
        QCOMPARE(resolved("29%", blocks), 29U);
        QCOMPARE(resolved("0.1%", blocks), 1U);
        VERIFY_CONTAINS(errorOf<UsageError>([&] { resolved("1KiB", {}); }), "neither blocks nor object sizes");
        VERIFY_CONTAINS(errorOf<UsageError>([&] { resolved("8B", blocks); }), "less than one block");
        for (const char* text : {"0", "-3", "", "1.5", "ten", "5 parsecs", "0%", "1e30"})
            VERIFY_CONTAINS(errorOf<UsageError>([&] { CapacitySpec::parse(text); }), "is no capacity");
        for (const std::uint64_t amount : {1, 17, 512, 16'448, 1'000'003})
            QCOMPARE(resolved(Scale(blocks, Unit::Items).editText(amount).c_str(), blocks), amount);
    }
};

QTEST_GUILESS_MAIN(TestCurves)
#include "tst_curves.moc"
