// A processor's caches, written from docs/definitions.md with no thought of speed.
#pragma once

#include "engine/features/programs/processor/miss_counts.h"

#include <list>
#include <map>
#include <set>
#include <span>

namespace cachescope::test::naive {

struct Access
{
    Ops ops = Ops::Read;
    std::uint64_t address = 0;
    std::uint64_t size = 1;
    /// What its misses are counted for.
    std::string culprit = {};
};

class Caches
{
public:
    explicit Caches(const Processor& processor)
        : m_processor(processor)
    {
    }

    void run(Access access);
    /// Ends a warm-up.
    void forgetCounts();

    PerLevel<LevelTotals> totals{};
    std::map<std::string, PerLevel<MissCounts>> byCulprit;

private:
    struct Contents
    {
        /// Most recent first.
        std::map<std::uint64_t, std::list<std::uint64_t>> sets;
        std::list<std::uint64_t> fullyAssociative;
        std::set<std::uint64_t> seen;
        std::set<std::uint64_t> dirty;
    };

    void pass(const Access& access, std::span<const Level> way);
    bool hits(const Access& access, Level level);

    Processor m_processor;
    PerLevel<Contents> m_contents;
};

/// Loops, strides that collide, unaligned and long references, and fetches that mostly run on.
std::vector<Access> mixedAccesses(unsigned seed, std::size_t length);
std::string lackeyText(const std::vector<Access>& accesses);
/// Every count, for QCOMPARE.
std::string describe(const PerLevel<LevelTotals>& totals);

} // namespace cachescope::test::naive
