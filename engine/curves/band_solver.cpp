#include "engine/curves/band_solver.h"

#include "engine/core/bit_tree.h"
#include "engine/core/errors.h"

#include <deque>

namespace cachescope {
namespace {

using Found = std::function<void(std::uint64_t, std::span<const Reuse>)>;

struct Part
{
    std::uint64_t low;
    std::uint64_t high;
    std::span<Reuse> reuses;
    std::span<std::uint32_t> load;
};

class BandSolver
{
public:
    BandSolver(const BandProblem& problem, const std::stop_token& stop, const Found& found)
        : m_stop(stop)
        , m_found(found)
        , m_isHit(problem.reuses.size())
        , m_free(problem.load.size() + 1)
        , m_stack(problem.load.size() + 2)
        , m_marks(problem.load.size() + 1)
        , m_misses(problem.reuses.size() + 1)
    {
    }

    void solve(Part part, std::size_t depth)
    {
        if (part.reuses.empty())
            return;
        if (part.high - part.low == 1)
            return m_found(part.high, part.reuses);
        throwIfStopped(m_stop);
        const std::uint64_t middle = (part.low + part.high) / 2;
        const std::size_t hits = schedule(part, static_cast<std::uint32_t>(middle - 1));
        if (hits == part.reuses.size())
            return solve({part.low, middle, part.reuses, part.load}, depth);
        if (hits == 0)
            return solve({middle, part.high, part.reuses, part.load}, depth);
        const auto [lower, upper] = split(part, middle, depth);
        solve(lower, depth + 1);
        solve(upper, depth + 1);
    }

private:
    /// Decides which reuses hit with `slots` slots, sets m_isHit, and returns the number of hits. This is
    /// SlotSchedule's greedy rule, except that the part's load already holds some slots. m_free counts the slots that
    /// have been free since each point.
    std::size_t schedule(const Part& part, std::uint32_t slots)
    {
        std::uint32_t* free = m_free.data();
        std::fill_n(free, part.load.size() + 1, 0);
        m_hasFree.reset(part.load.size() + 1);
        // Points with free slots, latest on top. Some have been emptied since.
        std::uint32_t* top = m_stack.data();
        const auto release = [&](std::uint32_t point, std::uint32_t count) {
            if (free[point] == 0) {
                *top++ = point;
                m_hasFree.insert(point);
            }
            free[point] += count;
        };
        const auto take = [&](std::size_t point, std::uint32_t count) {
            if ((free[point] -= count) == 0)
                m_hasFree.erase(point);
        };

        std::size_t hits = 0;
        std::uint32_t point = 0;
        std::uint32_t loadBefore = slots;
        for (std::size_t i = 0; i < part.reuses.size(); ++i) {
            const Reuse reuse = part.reuses[i];
            for (; point < reuse.end; loadBefore = part.load[point++]) {
                if (part.load[point] < loadBefore)
                    release(point, loadBefore - part.load[point]);
                for (std::uint32_t load = loadBefore; load < part.load[point];) {
                    const std::uint32_t taken = std::min(free[top[-1]], part.load[point] - load);
                    take(top[-1], taken);
                    load += taken;
                    top -= free[top[-1]] == 0 ? 1 : 0;
                }
            }
            const std::size_t since = m_hasFree.atOrBelow(reuse.begin);
            m_isHit[i] = since != BitTree::none;
            if (since != BitTree::none) {
                take(since, 1);
                release(reuse.end, 1);
                ++hits;
            }
        }
        return hits;
    }

    /// Splits a part into its hits, for the capacities up to `middle`, and its misses, for those above. The hits move
    /// to the front of the part's reuses, and their load overwrites the part's.
    std::pair<Part, Part> split(const Part& part, std::uint64_t middle, std::size_t depth)
    {
        constexpr std::uint8_t ofHit = 1;
        constexpr std::uint8_t ofMiss = 2;
        const std::size_t points = part.load.size();
        std::uint8_t* marks = m_marks.data();
        std::uint32_t* change = m_free.data();
        std::fill_n(marks, points + 1, 0);
        std::fill_n(change, points + 1, 0);
        std::size_t hits = 0;
        std::size_t misses = 0;
        for (std::size_t i = 0; i < part.reuses.size(); ++i) {
            const Reuse reuse = part.reuses[i];
            const auto hit = static_cast<std::uint32_t>(m_isHit[i]);
            const auto mark = static_cast<std::uint8_t>(ofMiss - hit);
            marks[reuse.begin] |= mark;
            marks[reuse.end] |= mark;
            change[reuse.begin] += hit;
            change[reuse.end] -= hit;
            part.reuses[hits] = m_misses[misses] = reuse;
            hits += hit;
            misses += 1 - hit;
        }

        if (depth == m_upperLoads.size())
            m_upperLoads.emplace_back();
        m_upperLoads[depth].growTo(std::min(points, 2 * misses) + 1);
        std::uint32_t* upperLoad = m_upperLoads[depth].data();
        // Each half merges the points from one end point of its own reuses to the next into one point, which gets the
        // highest of their loads. Index 0 is the lower half and index 1 the upper.
        std::uint32_t* lowerPoint = m_stack.data();
        std::uint32_t* upperPoint = change;
        std::array<std::uint32_t, 2> count{};
        std::array<std::uint32_t, 2> peak{};
        std::uint32_t held = 0;
        for (std::size_t point = 0; point <= points; ++point) {
            const std::uint32_t load = part.load[std::min(point, points - 1)];
            const std::uint32_t later = point > 0 ? 1 : 0;
            const std::array<std::uint32_t, 2> starts{marks[point] & ofHit & later, marks[point] / ofMiss & later};
            held += change[point];
            lowerPoint[point] = count[0] += starts[0];
            upperPoint[point] = count[1] += starts[1];
            if (point == points)
                break;
            part.load[count[0]] = peak[0] = std::max(peak[0] & (starts[0] - 1), load);
            upperLoad[count[1]] = peak[1] = std::max(peak[1] & (starts[1] - 1), load + held);
        }

        const auto renumbered = [](Reuse reuse, const std::uint32_t* newPoint) {
            return Reuse{newPoint[reuse.begin], newPoint[reuse.end], reuse.access};
        };
        for (std::size_t i = 0; i < hits; ++i)
            part.reuses[i] = renumbered(part.reuses[i], lowerPoint);
        for (std::size_t i = 0; i < misses; ++i)
            part.reuses[hits + i] = renumbered(m_misses[i], upperPoint);
        return {{part.low, middle, part.reuses.first(hits), part.load.first(count[0])},
                {middle, part.high, part.reuses.last(misses), {upperLoad, count[1]}}};
    }

    const std::stop_token& m_stop;
    const Found& m_found;
    Column<bool> m_isHit;
    Column<std::uint32_t> m_free;
    Column<std::uint32_t> m_stack;
    Column<std::uint8_t> m_marks;
    Column<Reuse> m_misses;
    BitTree m_hasFree;
    /// The load of the upper half, for each depth of the recursion.
    std::deque<Column<std::uint32_t>> m_upperLoads;
};

} // namespace

void solveBand(BandProblem problem, const std::stop_token& stop, const Found& found)
{
    BandSolver(problem, stop, found)
        .solve({problem.low,
                problem.high,
                {problem.reuses.data(), problem.reuses.size()},
                {problem.load.data(), problem.load.size()}},
               0);
}

} // namespace cachescope
