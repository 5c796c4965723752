#include "tests/support/naive_processor.h"

#include <fmt/format.h>

#include <algorithm>
#include <random>

namespace cachescope::test::naive {
namespace {

/// Moves the line to the front, and says whether it was there.
bool touchLine(std::list<std::uint64_t>& lines, std::uint64_t line)
{
    const bool wasThere = lines.remove(line) > 0;
    lines.push_front(line);
    return wasThere;
}

} // namespace

void Caches::run(Access access)
{
    const bool isFetch = access.ops == Ops::Fetch;
    if (isFetch && m_processor.rules == Rules::Cachelab)
        return;
    if (access.ops == Ops::ReadWrite && m_processor.rules != Rules::Cachegrind) {
        run({Ops::Read, access.address, access.size, access.culprit});
        return run({Ops::Write, access.address, access.size, access.culprit});
    }
    for (const std::optional<Geometry>& geometry : m_processor.levels) {
        if (geometry && m_processor.rules == Rules::Cachegrind)
            access.size = std::min(access.size, geometry->line.count());
    }
    access.size = m_processor.rules == Rules::Cachelab ? 1 : std::max<std::uint64_t>(access.size, 1);
    pass(access, std::array{isFetch ? Level::I1 : Level::D1, Level::L1, Level::L2, Level::LL});
    if (!isFetch)
        pass(access, std::array{Level::Tlb});
}

void Caches::pass(const Access& access, std::span<const Level> way)
{
    if (way.empty())
        return;
    const std::optional<Geometry>& geometry = m_processor.levels[way.front()];
    if (!geometry)
        return pass(access, way.subspan(1));
    const std::uint64_t line = geometry->line.count();
    for (Access piece = access; piece.address < access.address + access.size; piece.address += piece.size) {
        if (m_processor.rules == Rules::Split)
            piece.size = std::min(line - piece.address % line, access.address + access.size - piece.address);
        if (!hits(piece, way.front()))
            pass(piece, way.subspan(1));
    }
}

bool Caches::hits(const Access& access, Level level)
{
    const Geometry geometry = m_processor.levels[level].value_or(Geometry());
    Contents& contents = m_contents[level];
    const ReferenceKind kind = kindOf(access.ops);
    MissCounts counts{1};
    bool idealMisses = false;
    for (std::uint64_t line = access.address / geometry.line.count();
         line <= (access.address + access.size - 1) / geometry.line.count(); ++line) {
        std::list<std::uint64_t>& set = contents.sets[line % geometry.sets];
        const bool isHit = touchLine(set, line);
        const bool idealHits = touchLine(contents.fullyAssociative, line);
        const bool isNew = contents.seen.insert(line).second;
        idealMisses = idealMisses || !idealHits;
        if (!isHit && counts.misses() == 0)
            ++(idealHits ? counts.conflict : (isNew ? counts.compulsory : counts.capacity));
        if (contents.fullyAssociative.size() > geometry.lines())
            contents.fullyAssociative.pop_back();
        if (set.size() > geometry.ways) {
            ++totals[level].evictions[kind];
            totals[level].writebacks[kind] += contents.dirty.erase(set.back());
            set.pop_back();
        }
        if (overlap(access.ops, Ops::Write) && level != Level::Tlb)
            contents.dirty.insert(line);
    }
    totals[level].fullyAssociativeMisses += idealMisses ? 1 : 0;
    totals[level].counts[kind] += counts;
    byCulprit[access.culprit][level] += counts;
    return counts.misses() == 0;
}

void Caches::forgetCounts()
{
    totals = {};
    byCulprit.clear();
}

std::vector<Access> mixedAccesses(unsigned seed, std::size_t length)
{
    std::mt19937_64 random(seed);
    std::vector<Access> accesses;
    while (accesses.size() < length) {
        const std::uint64_t stride = std::array<std::uint64_t, 6>{0, 4, 60, 64, 512, 4096}[random() % 6];
        const std::uint64_t start = 0x7ffc00000000 * (random() % 2) + 0x600000 + random() % 6000;
        const std::uint64_t size = std::array<std::uint64_t, 6>{1, 4, 8, 8, 32, 160}[random() % 6];
        const std::uint64_t period = 1 + random() % 24;
        std::uint64_t instruction = 0x400000 + random() % 3000;
        for (std::uint64_t step = 0, steps = random() % 60; step < steps; ++step) {
            accesses.push_back({Ops::Fetch, instruction, 1 + random() % 9});
            instruction += accesses.back().size;
            accesses.push_back({std::array{Ops::Read, Ops::Read, Ops::Write, Ops::ReadWrite}[random() % 4],
                                start + step % period * stride, size});
        }
    }
    accesses.resize(length);
    return accesses;
}

std::string lackeyText(const std::vector<Access>& accesses)
{
    const std::map<Ops, const char*> marks{
        {Ops::Fetch, "I "}, {Ops::Read, " L"}, {Ops::Write, " S"}, {Ops::ReadWrite, " M"}};
    std::string text;
    for (const Access& access : accesses)
        text += fmt::format("{} {:08x},{}\n", marks.at(access.ops), access.address, access.size);
    return text;
}

std::string describe(const PerLevel<LevelTotals>& totals)
{
    std::string text;
    for (const Level level : allLevels) {
        for (const ReferenceKind kind : allReferenceKinds) {
            if (const MissCounts& counts = totals[level].counts[kind]; counts.references > 0)
                text += fmt::format("{} {} {} {}+{}+{} {} {} {}; ", nameOf(level), kindNames[kind], counts.references,
                                    counts.compulsory, counts.capacity, counts.conflict, totals[level].evictions[kind],
                                    totals[level].writebacks[kind], totals[level].fullyAssociativeMisses);
        }
    }
    return text;
}

} // namespace cachescope::test::naive
