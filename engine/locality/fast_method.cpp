// Each access takes the next position, and a position dies when its key is used again. The distance is the number of
// positions since the key's last one, less the dead among them. One bit a position and a 16-way tree of suffix counts
// give that number with no pointers and no branches; renumbering the live positions keeps it all small.

#include "engine/core/column.h"
#include "engine/core/dispatch.h"
#include "engine/locality/distance_method.h"

#include <array>
#include <bit>
#include <cstring>

namespace cachescope {
namespace {

constexpr std::size_t fanOut = 16;
constexpr unsigned wordBits = 6;
constexpr unsigned levelBits = 4;
/// The counts of the two lowest levels fit 16 bits.
constexpr unsigned narrowLevels = 2;
constexpr unsigned firstWideShift = wordBits + narrowLevels * levelBits;
constexpr unsigned mostWideLevels = 5;

/// Row k has a one for each child before the k-th, so that vector additions update a whole node.
template <typename Count>
struct Increments
{
    alignas(64) std::array<std::array<Count, fanOut>, fanOut> rows{};

    constexpr Increments()
    {
        for (std::size_t child = 0; child < fanOut; ++child)
            std::fill_n(rows[child].begin(), child, 1);
    }
};

template <typename Count>
constexpr Increments<Count> increments;

/// Returns the number of dead positions under the later siblings of `index`, and records one more dead position under
/// `index` itself.
template <typename Count>
[[gnu::always_inline]] inline std::uint32_t countAndMark(Count* level, std::uint32_t index)
{
    using Vector [[gnu::vector_size(32), gnu::aligned(1), gnu::may_alias]] = Count;
    const std::uint32_t later = level[index];
    auto* node = reinterpret_cast<Vector*>(level + (index & ~(fanOut - 1)));
    const auto* row = reinterpret_cast<const Vector*>(increments<Count>.rows[index % fanOut].data());
    for (std::size_t part = 0; part < fanOut * sizeof(Count) / sizeof(Vector); ++part)
        node[part] += row[part];
    return later;
}

struct Tree
{
    std::uint64_t* deadBits = nullptr;
    std::array<std::uint16_t*, narrowLevels> narrow{};
    std::array<std::uint32_t*, mostWideLevels> wide{};
    unsigned wideLevels = 0;
};

/// Measures `count` accesses, which take the positions from `now` on. Position 0 stands for "never used". Marking it as
/// dead is harmless, since only positions after a key's last one are counted.
CACHESCOPE_HOT_LOOP void measureRun(const Tree tree, std::uint32_t* positions, std::uint32_t now, const KeyId* ids,
                                    std::size_t count, Distance* distances) noexcept
{
    for (std::size_t i = 0; i < count; ++i) {
        __builtin_prefetch(positions + ids[std::min(i + 3 * prefetchDistance, count - 1)]);
        distances[i] = std::exchange(positions[ids[i]], now + static_cast<std::uint32_t>(i));
    }
    for (std::size_t i = 0; i < count; ++i, ++now) {
        __builtin_prefetch(tree.deadBits + (distances[std::min(i + prefetchDistance, count - 1)] >> wordBits));
        const std::uint32_t last = distances[i];
        const std::uint64_t word = tree.deadBits[last >> wordBits];
        tree.deadBits[last >> wordBits] = word | std::uint64_t{1} << last % 64;
        auto dead = static_cast<std::uint32_t>(std::popcount(word >> last % 64));
        dead += countAndMark(tree.narrow[0], last >> wordBits);
        dead += countAndMark(tree.narrow[1], last >> (wordBits + levelBits));
        for (unsigned level = 0; level < tree.wideLevels; ++level)
            dead += countAndMark(tree.wide[level], last >> (firstWideShift + level * levelBits));
        distances[i] = (now - last - 1 - dead) | (0U - static_cast<std::uint32_t>(last == 0));
    }
}

/// Moves the live positions down to 1, 2, 3… and gives the next free one.
CACHESCOPE_HOT_LOOP std::uint32_t renumber(std::span<std::uint64_t> deadBits, std::uint32_t* deadBefore,
                                           std::span<std::uint32_t> positions, std::uint32_t now) noexcept
{
    deadBits[0] &= ~std::uint64_t{1};
    std::uint32_t dead = 0;
    for (std::size_t word = 0; word < deadBits.size(); ++word) {
        deadBefore[word] = dead;
        dead += static_cast<std::uint32_t>(std::popcount(deadBits[word]));
    }
    for (std::uint32_t& position : positions) {
        const std::uint64_t below = deadBits[position >> wordBits] & ((std::uint64_t{1} << position % 64) - 1);
        position -= deadBefore[position >> wordBits] + static_cast<std::uint32_t>(std::popcount(below));
    }
    return now - dead;
}

class FastMethod : public DistanceMethod
{
public:
    void measure(std::span<const KeyId> ids, std::size_t keyCount, Distance* distances) override
    {
        m_positions.growTo(keyCount);
        while (!ids.empty()) {
            if (m_now >= m_end)
                startAfresh();
            const std::size_t count = std::min<std::size_t>(ids.size(), m_end - m_now);
            measureRun(m_tree, m_positions.data(), m_now, ids.data(), count, distances);
            m_now += static_cast<std::uint32_t>(count);
            ids = ids.subspan(count);
            distances += count;
        }
    }

private:
    void startAfresh()
    {
        if (!m_deadBits.empty()) {
            Column<std::uint32_t> deadBefore(m_deadBits.size());
            m_now = renumber({m_deadBits.data(), m_deadBits.size()}, deadBefore.data(),
                             {m_positions.data(), m_positions.size()}, m_now);
        }
        // Six positions a key make renumbering rare, and still cost only a byte a key.
        constexpr std::uint64_t fewest = 1U << (firstWideShift + levelBits);
        m_end = static_cast<std::uint32_t>(std::clamp<std::uint64_t>(6 * m_positions.size(), fewest, UINT32_MAX));

        const std::size_t last = m_end - 1;
        m_deadBits = Column<std::uint64_t>((last >> wordBits) + 1);
        m_tree.deadBits = m_deadBits.data();
        for (unsigned level = 0; level < narrowLevels; ++level)
            m_tree.narrow[level] = allocate(m_narrow[level], last >> (wordBits + level * levelBits));
        m_tree.wideLevels = 0;
        for (std::size_t index = last >> firstWideShift; index > 0; index >>= levelBits, ++m_tree.wideLevels)
            m_tree.wide[m_tree.wideLevels] = allocate(m_wide[m_tree.wideLevels], index);
    }

    /// Allocates one level of the tree, aligned so that no node straddles two cache lines.
    template <typename Count>
    static Count* allocate(Column<Count>& level, std::size_t lastIndex)
    {
        constexpr std::size_t line = 64;
        level = Column<Count>(lastIndex + fanOut + line);
        return level.data() + (line - reinterpret_cast<std::uintptr_t>(level.data()) % line) / sizeof(Count);
    }

    Column<std::uint32_t> m_positions;
    Column<std::uint64_t> m_deadBits;
    std::array<Column<std::uint16_t>, narrowLevels> m_narrow;
    std::array<Column<std::uint32_t>, mostWideLevels> m_wide;
    Tree m_tree;
    std::uint32_t m_now = 1;
    std::uint32_t m_end = 0;
};

} // namespace

std::unique_ptr<DistanceMethod> makeFastMethod()
{
    return std::make_unique<FastMethod>();
}

} // namespace cachescope
