#include "tests/support/naive_families.h"

#include <array>
#include <optional>
#include <set>

namespace cachescope::naive {
namespace {

/// Figure 4 of Megiddo and Modha's paper, with its names.
struct Arc
{
    const Keys& keys;
    std::size_t c;
    Queue t1 = {}, t2 = {}, b1 = {}, b2 = {};
    double p = 0;

    bool has(Key key) const { return t1.has(key) || t2.has(key); }
    void remove(Key key) { (t1.has(key) ? t1 : t2).drop(key); }

    static double sizeOf(const Queue& queue) { return static_cast<double>(queue.size()); }

    void replace(Key x)
    {
        if (t1.size() + t2.size() < c)
            return;
        if (!t1.empty() && (sizeOf(t1) > p || (b2.has(x) && sizeOf(t1) == p)))
            b1.push_back(t1.pop());
        else
            b2.push_back(t2.pop());
    }

    bool operator()(std::size_t now)
    {
        const Key x = keys[now];
        const bool hit = t1.drop(x) || t2.drop(x);
        if (b1.has(x) || b2.has(x)) {
            p = b1.has(x) ? std::min(static_cast<double>(c), p + std::max(1.0, sizeOf(b2) / sizeOf(b1)))
                          : std::max(0.0, p - std::max(1.0, sizeOf(b1) / sizeOf(b2)));
            replace(x);
            b1.drop(x);
            b2.drop(x);
        } else if (!hit) {
            const std::size_t all = t1.size() + t2.size() + b1.size() + b2.size();
            if (t1.size() + b1.size() == c && t1.size() < c) {
                b1.pop();
                replace(x);
            } else if (t1.size() == c) {
                t1.pop();
            } else if (all >= c) {
                if (all == 2 * c)
                    b2.pop();
                replace(x);
            }
            t1.push_back(x);
            return false;
        }
        t2.push_back(x);
        return hit;
    }
};

struct ZfsArc : Evicting<ZfsArc>
{
    Queue mru = {}, mfu = {}, mruGhost = {}, mfuGhost = {};
    std::int64_t p = static_cast<std::int64_t>(c / 2);

    void drop(Key x) { (mru.has(x) ? mru : mfu).drop(x); }
    void hit(Key x)
    {
        drop(x);
        mfu.push_back(x);
    }
    void prepare(Key x)
    {
        const auto stepFor = [&](const Queue& mine, const Queue& other) {
            const std::uint64_t times = other.weigh(setup) / std::max<std::uint64_t>(1, mine.weigh(setup));
            return static_cast<std::int64_t>(setup.weight(x) * std::clamp<std::uint64_t>(times, 1, 10));
        };
        if (mruGhost.has(x))
            p = std::min(p + stepFor(mruGhost, mfuGhost), static_cast<std::int64_t>(c - c / 16));
        if (mfuGhost.has(x))
            p = std::max(p - stepFor(mfuGhost, mruGhost), static_cast<std::int64_t>(c / 16));
    }
    Key evict()
    {
        const bool fromMru = mfu.empty() || std::cmp_greater(mru.weigh(setup), p);
        return (fromMru ? mruGhost : mfuGhost).emplace_back((fromMru ? mru : mfu).pop());
    }
    void insert(Key x)
    {
        (mruGhost.drop(x) || mfuGhost.drop(x) ? mfu : mru).push_back(x);
        while (mru.weigh(setup) + mruGhost.weigh(setup) > c)
            mruGhost.pop();
        while (mruGhost.weigh(setup) + mfuGhost.weigh(setup) > c)
            mfuGhost.pop();
    }
};

/// Figure 2 of Bansal and Modha's paper, with its names.
struct Car : Evicting<Car>
{
    Queue t1 = {}, t2 = {}, b1 = {}, b2 = {};
    std::set<Key> referenced = {};
    std::size_t p = 0;

    void drop(Key x) { (t1.has(x) ? t1 : t2).drop(x); }
    void hit(Key x) { referenced.insert(x); }
    Key evict()
    {
        while (true) {
            const bool first = t1.size() >= std::max<std::size_t>(1, p);
            const Key head = (first ? t1 : t2).pop();
            if (referenced.erase(head) == 0)
                return (first ? b1 : b2).emplace_back(head);
            t2.push_back(head);
        }
    }
    void insert(Key x)
    {
        referenced.erase(x);
        if (b1.has(x))
            p = std::min(p + std::max<std::size_t>(1, b2.size() / b1.size()), c);
        else if (b2.has(x))
            p -= std::min(p, std::max<std::size_t>(1, b1.size() / b2.size()));
        else if (t1.size() + b1.size() == c)
            b1.pop();
        else if (t1.size() + t2.size() + b1.size() + b2.size() == 2 * c)
            b2.pop();
        (b1.drop(x) || b2.drop(x) ? t2 : t1).push_back(x);
    }
};

struct Lhd : Sampling<Lhd>
{
    using Cell = std::pair<int, std::uint64_t>;
    using Counts = std::map<Cell, std::array<double, 2>>;
    std::map<Key, std::vector<std::uint64_t>> hitAges = {};
    Counts ends = {};
    std::optional<Counts> model = {};
    float usualWorth = 0;
    Queue explorers = {}, newcomers = {};
    std::uint64_t step = 1;
    std::uint64_t learned = 0;

    Cell cellOf(Key x)
    {
        const std::vector<std::uint64_t>& ages = hitAges[x];
        int doublings = 0;
        for (std::uint64_t sum = ages.size() < 2 ? 8192 : ages.end()[-1] + ages.end()[-2]; sum > 0; sum /= 2)
            ++doublings;
        return {14 - doublings, (clock - since[x]) / step};
    }
    static float densityOf(Cell cell, const Counts& learned)
    {
        double hits = 0;
        double time = 0;
        for (auto end = learned.lower_bound(cell); end != learned.end() && end->first.first == cell.first; ++end) {
            hits += end->second[0];
            time += (end->second[0] + end->second[1]) * static_cast<double>(end->first.second - cell.second + 1);
        }
        return time == 0 ? 0 : static_cast<float>(hits / time);
    }
    float worthOf(Key x)
    {
        const std::uint64_t thousands = (clock - since[x]) / 1024;
        const float guess = (hitAges[x].size() > 1 ? 2.0F : 1.0F) / static_cast<float>(thousands + 1);
        return (model ? densityOf(cellOf(x), *model) : guess) * (1 / weightOf(x)) + (explorers.has(x) ? 2.0F : 0.0F);
    }
    void use(Key x)
    {
        since[x] = clock++;
        explorers.drop(x);
        if (random.below(32) == 0 && setup.weight(x) > 0 && explorers.weigh(setup) + setup.weight(x) <= c / 100)
            explorers.push_back(x);
        if (++learned % static_cast<std::uint64_t>(setup.parameters[1]) == 0)
            learn();
    }
    void coarsen()
    {
        step *= 2;
        for (const auto& [cell, counts] : std::exchange(ends, {})) {
            std::array<double, 2>& merged = ends[{cell.first, cell.second / 2}];
            merged = {merged[0] + counts[0], merged[1] + counts[1]};
        }
        if (model)
            learn();
    }
    void learn()
    {
        model = ends;
        for (auto& [cell, counts] : ends)
            counts = {counts[0] * 0.9, counts[1] * 0.9};
    }
    void drop(Key x)
    {
        explorers.drop(x);
        Sampling::drop(x);
    }
    void hit(Key x)
    {
        ++ends[cellOf(x)][0];
        hitAges[x].push_back(cellOf(x).second);
        use(x);
    }
    void insert(Key x)
    {
        places.push_back(x);
        hitAges[x] = {0};
        if (places.size() == 128 * step)
            coarsen();
        use(x);
        if (worthOf(x) < usualWorth)
            newcomers.push_back(x);
        if (newcomers.size() > 8)
            newcomers.pop();
    }
    Key evict()
    {
        Queue drawn = draw();
        std::ranges::copy_if(newcomers, std::back_inserter(drawn), [&](Key key) { return places.has(key); });
        const Key victim = lowestOf(drawn, [&](Key key) { return std::pair(worthOf(key), placeOf(key)); });
        usualWorth = 0.9F * usualWorth + 0.1F * worthOf(victim);
        ++ends[cellOf(victim)][1];
        drop(victim);
        return victim;
    }
};

template <typename Own>
struct TwoExperts : Evicting<Own>
{
    std::array<Queue, 2> histories = {};
    std::map<Key, std::uint64_t> count = {};
    SeededRandom random{1};
    double firstWeight = 0.5;

    void blame(std::size_t expert, double loss)
    {
        std::array weights{firstWeight, 1 - firstWeight};
        weights.at(expert) *= std::exp(-loss);
        firstWeight = std::clamp(weights[0] / (weights[0] + weights[1]), 0.01, 0.99);
    }
    Key follow(std::array<Key, 2> victims)
    {
        if (victims[0] == victims[1])
            return victims[0];
        const std::size_t expert = random.unit() < firstWeight ? 0 : 1;
        histories.at(expert).push_back(victims.at(expert));
        this->trim(histories.at(expert), this->setup.parameters[1]);
        return victims.at(expert);
    }
};

struct Lecar : TwoExperts<Lecar>
{
    std::map<Key, double> evictedAt = {};
    double time = 0;
    bool resumes = false;

    void drop(Key) { }
    void hit(Key x)
    {
        ++count[x];
        ++time;
    }
    void insert(Key x) { count[x] = resumes ? count[x] + 1 : 1; }
    void prepare(Key x)
    {
        ++time;
        resumes = setup.parameters[2] == 1 && (histories[0].has(x) || histories[1].has(x));
        for (const std::size_t expert : {0, 1}) {
            if (histories.at(expert).drop(x))
                blame(expert, setup.parameters[0] * std::pow(0.005, (time - evictedAt[x]) / static_cast<double>(c)));
        }
    }
    Key evict()
    {
        const Key victim = follow({held.front(), lowestOf(held, [&](Key key) { return count[key]; })});
        evictedAt[victim] = time;
        return victim;
    }
};

struct Cacheus : TwoExperts<Cacheus>
{
    Queue r = {}, sr = {};
    std::set<Key> fresh = {}, demoted = {};
    long rRoom = static_cast<long>(c - std::max<std::uint64_t>(1, shareOf(c, setup.parameters[0])));
    double firstRate = std::min(1.0, std::sqrt(2 * std::log(2.0) / static_cast<double>(c)));
    std::vector<double> rates = {0, firstRate}, hitRates = {0};
    std::vector<bool> period = {};
    int unlearned = 0;
    bool returns = false;

    void tick(bool isHit)
    {
        period.push_back(isHit);
        if (period.size() < c)
            return;
        hitRates.push_back(std::round(1000 * static_cast<double>(std::ranges::count(std::exchange(period, {}), true))
                                      / static_cast<double>(c)));
        const double gain = hitRates.end()[-1] - hitRates.end()[-2];
        const double move = std::round(1000 * rates.end()[-1]) - std::round(1000 * rates.end()[-2]);
        double rate = rates.back();
        unlearned = gain * move != 0 ? 0 : unlearned + (gain < 0 || hitRates.back() == 0 ? 1 : 0);
        if (gain * move != 0)
            rate *= 1 + std::copysign(move, gain * move) / 1000;
        else if (unlearned == 10)
            rate = firstRate;
        else if (gain < 0)
            rate = rate == 0.001 ? 0.005 : rate * std::array{1.25, 0.75}.at(random.below(2));
        unlearned %= 10;
        rates.push_back(std::clamp(rate, 0.001, 1.0));
    }
    double freshVictims() const
    {
        return static_cast<double>(std::ranges::count_if(histories[0], [&](Key key) { return fresh.contains(key); }));
    }
    static long stepOf(double others, double own) { return std::max(1L, std::lround(others / std::max(own, 1.0))); }
    void demote() { demoted.insert(sr.emplace_back(r.pop())); }
    void drop(Key x)
    {
        (r.has(x) ? r : sr).drop(x);
        demoted.erase(x);
    }
    void hit(Key x)
    {
        tick(true);
        ++count[x];
        if (demoted.contains(x))
            rRoom =
                std::min(static_cast<long>(c) - 1, rRoom + stepOf(freshVictims(), static_cast<double>(demoted.size())));
        drop(x);
        r.push_back(x);
        if (std::ssize(r) > rRoom)
            demote();
    }
    void prepare(Key x)
    {
        tick(false);
        returns = false;
        for (const std::size_t expert : {0, 1}) {
            if (!histories.at(expert).drop(x))
                continue;
            returns = true;
            if (expert == 0 && fresh.contains(x))
                rRoom = std::max(1L, rRoom - stepOf(static_cast<double>(demoted.size()), freshVictims()));
            blame(expert, rates.back());
        }
    }
    Key evict()
    {
        const Queue newestFirst{{held.rbegin(), held.rend()}};
        const Key victim =
            follow({(sr.empty() ? r : sr).front(), lowestOf(newestFirst, [&](Key key) { return count[key]; })});
        drop(victim);
        return victim;
    }
    void insert(Key x)
    {
        count[x] = returns ? count[x] + 1 : 1;
        (returns ? r : sr).push_back(x);
        fresh.erase(x);
        if (!returns)
            fresh.insert(x);
        while (std::ssize(r) > rRoom)
            demote();
    }
};

} // namespace

Rules adaptiveRulesOf(const Setup& setup, const Keys& keys)
{
    const std::string& name = setup.policy;
    if (name == "arc" && !setup.isInBytes)
        return rulesFrom(Arc{keys, setup.capacity});
    if (name == "arc")
        return rulesFrom(ZfsArc{{keys, setup}});
    if (name == "car")
        return rulesFrom(Car{{keys, setup}});
    if (name == "lhd")
        return rulesFrom(Lhd{{{keys, setup}}});
    if (name == "lecar")
        return rulesFrom(Lecar{{{keys, setup}}});
    if (name == "cacheus")
        return rulesFrom(Cacheus{{{keys, setup}}});
    return {};
}

} // namespace cachescope::naive
