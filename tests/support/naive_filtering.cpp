#include "tests/support/naive_families.h"

#include <optional>
#include <set>

namespace cachescope::naive {
namespace {

struct Sieve : SingleList<Sieve>
{
    std::size_t hand = 0;

    void remove(Key key)
    {
        hand -= placeOf(key) < hand ? 1 : 0;
        SingleList::remove(key);
        hand = hand == entries.size() ? 0 : hand;
    }

    std::size_t victim(std::size_t)
    {
        while (std::exchange(entries[hand].referenced, false))
            hand = (hand + 1) % entries.size();
        return hand + 1 == entries.size() ? std::exchange(hand, 0) : hand;
    }
};

struct TwoQueue
{
    const Keys& keys;
    std::size_t c;
    std::size_t inRoom, outRoom;
    Queue in = {}, out = {}, main = {};

    bool has(Key key) const { return in.has(key) || main.has(key); }
    void remove(Key key) { (in.has(key) ? in : main).drop(key); }

    bool operator()(std::size_t now)
    {
        const Key x = keys[now];
        if (main.has(x))
            main.renew(x);
        if (main.has(x) || in.has(x))
            return true;
        const bool returned = out.drop(x);
        if (in.size() + main.size() == c && in.size() > inRoom)
            out.push_back(in.pop());
        else if (in.size() + main.size() == c)
            main.pop();
        if (out.size() > outRoom)
            out.pop();
        (returned ? main : in).push_back(x);
        return false;
    }
};

/// With the paper's stack and its pruning, which the engine does without.
struct Lirs
{
    const Keys& keys;
    std::size_t c;
    double hirShare;
    Queue stack = {}, residentHir = {};
    std::set<Key> lir = {};

    bool has(Key key) const { return lir.contains(key) || residentHir.has(key); }

    void remove(Key key)
    {
        lir.erase(key);
        residentHir.drop(key);
        stack.drop(key);
        while (!stack.empty() && !lir.contains(stack.front()))
            stack.pop();
    }

    bool operator()(std::size_t now)
    {
        const Key x = keys[now];
        if (now > 0 && keys[now - 1] == x && has(x))
            return true;
        const std::size_t lirRoom = c - std::max<std::size_t>(1, shareOf(c, hirShare));
        const bool hit = lir.contains(x) || residentHir.drop(x);
        if (!hit && lir.size() + residentHir.size() == c)
            residentHir.pop();
        if (lir.size() < lirRoom || stack.has(x))
            lir.insert(x);
        else
            residentHir.push_back(x);
        stack.renew(x);
        if (lir.size() > lirRoom) {
            lir.erase(stack.front());
            residentHir.push_back(stack.pop());
        }
        while (!stack.empty() && !lir.contains(stack.front()))
            stack.pop();
        return hit;
    }
};

struct S3Fifo
{
    const Keys& keys;
    Setup setup;
    double smallShare, ghostShare, promotion;
    Queue small = {}, main = {}, ghost = {};
    std::map<Key, int> hits = {};

    bool has(Key key) const { return small.has(key) || main.has(key); }
    void remove(Key key) { (small.has(key) ? small : main).drop(key); }

    bool operator()(std::size_t now)
    {
        const Key x = keys[now];
        if (small.has(x) || main.has(x)) {
            hits[x] = std::min(hits[x] + 1, 3);
            return true;
        }
        const std::uint64_t smallRoom = shareOf(setup.capacity, smallShare);
        if (setup.weight(x) > 1 && setup.weight(x) > smallRoom)
            return false;
        const bool returned = ghost.drop(x);
        while (small.weigh(setup) + main.weigh(setup) + setup.weight(x) > setup.capacity) {
            if (small.empty() || main.weigh(setup) + smallRoom > setup.capacity) {
                while (hits[main.front()]-- > 0)
                    main.push_back(main.pop());
                main.pop();
                continue;
            }
            while (!small.empty() && std::exchange(hits[small.front()], 0) >= promotion)
                main.push_back(small.pop());
            if (!small.empty())
                ghost.push_back(small.pop());
            while (ghost.weigh(setup) > shareOf(setup.capacity, ghostShare))
                ghost.pop();
        }
        hits[x] = 0;
        (returned ? main : small).push_back(x);
        return false;
    }
};

struct Slru : Evicting<Slru>
{
    Queue probation = {}, guarded = {};

    void drop(Key x) { (probation.has(x) ? probation : guarded).drop(x); }
    void hit(Key x)
    {
        drop(x);
        guarded.push_back(x);
        while (guarded.weigh(setup) > shareOf(c, setup.parameters[0]))
            probation.push_back(guarded.pop());
    }
    Key evict() { return (probation.empty() ? guarded : probation).pop(); }
    void insert(Key x) { probation.push_back(x); }
};

/// With the paper's single list, which every hand searches from its tail.
struct ClockPro : Evicting<ClockPro>
{
    Queue clock = {};
    std::set<Key> hot = {}, cold = {}, testing = {}, referenced = {};
    std::size_t least = std::min<std::size_t>(c, std::max<std::size_t>(2, c / 100));
    std::size_t target = least;
    Key latest = 0;

    std::optional<Key> first(const std::set<Key>& kind) const
    {
        const auto found = std::find_if(clock.begin(), clock.end(), [&](Key key) { return kind.contains(key); });
        return found == clock.end() ? std::nullopt : std::optional(*found);
    }
    void adapt(bool up) { target = std::max(least, std::min({up ? target + 1 : target - 1, c - least, c * 99 / 100})); }
    void endTest(Key x)
    {
        if (testing.erase(x) > 0)
            adapt(referenced.contains(x));
    }
    void sweepToHot()
    {
        for (std::size_t at = 0; !hot.empty() && !hot.contains(clock[at]); ++at)
            endTest(clock[at]);
    }
    void drop(Key x)
    {
        for (std::set<Key>* kind : {&hot, &cold, &testing, &referenced})
            kind->erase(x);
        clock.drop(x);
    }
    void place(Key x, bool isHot, bool tests)
    {
        drop(x);
        clock.push_back(x);
        (isHot ? hot : cold).insert(x);
        if (tests)
            testing.insert(x);
    }
    bool promotes(Key x)
    {
        if (!testing.contains(x))
            return false;
        adapt(true);
        referenced.erase(x);
        for (bool hasDemoted = true; !hasDemoted || hot.size() + target >= c;) {
            sweepToHot();
            const auto oldest = first(hot);
            if (!oldest || !testing.contains(x))
                return false;
            hasDemoted = !referenced.contains(*oldest);
            place(*oldest, !hasDemoted, false);
            sweepToHot();
        }
        return true;
    }
    void hit(Key x)
    {
        if (std::exchange(latest, x) != x)
            referenced.insert(x);
    }
    Key evict()
    {
        Key x = 0;
        while (referenced.contains(x = first(cold).value_or(0))) {
            const bool isHot = promotes(x);
            place(x, isHot, !isHot);
        }
        cold.erase(x);
        while (std::cmp_greater(std::ranges::count_if(testing, [&](Key key) { return !cold.contains(key); }),
                                shareOf(c, setup.parameters[0])))
            endTest(first(testing).value_or(0));
        return x;
    }
    void insert(Key x)
    {
        latest = x;
        const bool isHot = testing.contains(x) ? promotes(x) : c - hot.size() - cold.size() > least;
        place(x, isHot, !isHot);
        sweepToHot();
    }
};

} // namespace

Rules filteringRulesOf(const Setup& setup, const Keys& keys)
{
    const std::string& name = setup.policy;
    const std::vector<double>& values = setup.parameters;
    if (name == "sieve")
        return rulesFrom(Sieve{{keys, setup}});
    if (name == "2q")
        return rulesFrom(
            TwoQueue{keys, setup.capacity, shareOf(setup.capacity, values[0]), shareOf(setup.capacity, values[1])});
    if (name == "lirs")
        return rulesFrom(Lirs{keys, setup.capacity, values[0]});
    if (name == "s3fifo")
        return rulesFrom(S3Fifo{keys, setup, values[0], values[1], values[2]});
    if (name == "qdlp")
        return rulesFrom(S3Fifo{keys, setup, values[0], values[1], 1});
    if (name == "slru")
        return rulesFrom(Slru{{keys, setup}});
    if (name == "clockpro")
        return rulesFrom(ClockPro{{keys, setup}});
    return {};
}

} // namespace cachescope::naive
