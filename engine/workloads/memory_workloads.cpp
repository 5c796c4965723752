// Workloads that are written as valgrind lackey output.

#include "engine/workloads/workload.h"
#include "engine/workloads/zipf_draws.h"

#include <fmt/compile.h>

#include <array>

namespace cachescope {
namespace {

constexpr std::uint64_t heapStart = 0x10000000;
constexpr std::uint64_t elementSize = 8;
constexpr std::uint64_t lineSize = 64;

void writeAccess(std::string& out, char op, std::uint64_t offset)
{
    std::array<char, 32> line{};
    out.append(line.data(), fmt::format_to(line.data(), FMT_COMPILE(" {} {:x},8\n"), op, heapStart + offset));
}

class StridedLoop : public Generator
{
public:
    explicit StridedLoop(const WorkloadSettings& settings)
        : m_elements(settings.keys.value_or(16384))
        , m_stride(settings.stride.value_or(Bytes(16)).count())
        , m_length(settings.accesses.value_or(20 * m_elements))
    {
    }

    std::uint64_t length() const override { return m_length; }

    void write(std::uint64_t first, std::uint64_t count, std::string& out) override
    {
        for (std::uint64_t access = first; access < first + count; ++access)
            writeAccess(out, 'L', access % m_elements * m_stride);
    }

private:
    std::uint64_t m_elements;
    std::uint64_t m_stride;
    std::uint64_t m_length;
};

/// c[i][j] += a[i][k] * b[k][j] over row-major doubles. With one tile as large as the matrix, it is the naive loop.
class MatrixMultiply : public Generator
{
public:
    MatrixMultiply(const WorkloadSettings& settings, std::uint64_t tile)
        : m_size(settings.size.value_or(96))
        , m_tile(std::min(tile, m_size))
        , m_length(std::min(3 * m_size * m_size * m_size, settings.accesses.value_or(UINT64_MAX)))
    {
    }

    std::uint64_t length() const override { return m_length; }

    void write(std::uint64_t first, std::uint64_t count, std::string& out) override
    {
        for (std::uint64_t access = first; access < first + count; ++access) {
            const auto [i, j, k] = m_index;
            const std::uint64_t matrix = access % 3;
            const std::array<std::uint64_t, 3> elements{i * m_size + k, k * m_size + j, i * m_size + j};
            writeAccess(out, matrix == 2 ? 'M' : 'L', (matrix * m_size * m_size + elements[matrix]) * elementSize);
            if (matrix == 2)
                advance();
        }
    }

private:
    void advance()
    {
        for (std::size_t loop = 3; loop-- > 0;) {
            if (++m_index[loop] < std::min(m_corner[loop] + m_tile, m_size))
                return;
            m_index[loop] = m_corner[loop];
        }
        for (std::size_t loop = 3; loop-- > 0;) {
            if ((m_corner[loop] += m_tile) < m_size)
                break;
            m_corner[loop] = 0;
        }
        m_index = m_corner;
    }

    std::uint64_t m_size;
    std::uint64_t m_tile;
    std::uint64_t m_length;
    std::array<std::uint64_t, 3> m_corner{};
    std::array<std::uint64_t, 3> m_index{};
};

class ChangingPhases : public Generator
{
public:
    explicit ChangingPhases(const WorkloadSettings& settings)
        : m_length(settings.accesses.value_or(1'200'000))
        , m_lines(settings.keys.value_or(32768))
        , m_hotLines(std::max<std::uint64_t>(m_lines / 128, 1), settings.skew.value_or(1.0))
        , m_random(settings.seed)
    {
    }

    std::uint64_t length() const override { return m_length; }

    /// Half of the accesses go to a few hot lines throughout, and half to the phase's own region.
    void write(std::uint64_t first, std::uint64_t count, std::string& out) override
    {
        std::uint64_t access = first;
        for (const std::uint32_t hotLine : m_hotLines.draw(m_random, count)) {
            const Phase& phase = phases[access++ * phases.size() / m_length];
            const std::uint64_t lines = std::max<std::uint64_t>(m_lines * phase.size / parts, 1);
            if (m_random.below(2) == 0) {
                writeAccess(out, 'L', hotLine * lineSize);
                continue;
            }
            const std::uint64_t line = phase.isLoop ? m_step++ % lines : m_random.below(lines);
            writeAccess(out, phase.isLoop ? 'L' : 'S', (m_lines * phase.start / parts + line) * lineSize);
        }
    }

private:
    /// In 64ths of the memory.
    struct Phase
    {
        std::uint64_t start;
        std::uint64_t size;
        bool isLoop;
    };

    static constexpr std::uint64_t parts = 64;
    static constexpr std::array<Phase, 6> phases{
        {{1, 1, true}, {2, 6, false}, {8, 14, true}, {22, 2, false}, {24, 40, false}, {1, 3, true}}};

    std::uint64_t m_length;
    std::uint64_t m_lines;
    ZipfDraws m_hotLines;
    SeededRandom m_random;
    std::uint64_t m_step = 0;
};

} // namespace

std::unique_ptr<Generator> workloads::stridedLoop(const WorkloadSettings& settings)
{
    return std::make_unique<StridedLoop>(settings);
}

std::unique_ptr<Generator> workloads::naiveMatrixMultiply(const WorkloadSettings& settings)
{
    return std::make_unique<MatrixMultiply>(settings, UINT64_MAX);
}

std::unique_ptr<Generator> workloads::tiledMatrixMultiply(const WorkloadSettings& settings)
{
    return std::make_unique<MatrixMultiply>(settings, settings.tile.value_or(16));
}

std::unique_ptr<Generator> workloads::changingPhases(const WorkloadSettings& settings)
{
    return std::make_unique<ChangingPhases>(settings);
}

} // namespace cachescope
