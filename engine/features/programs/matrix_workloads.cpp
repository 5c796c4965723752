// C[i][j] += A[i][k] * B[k][j], over row-major doubles.

#include "engine/features/programs/program_workloads.h"

#include "engine/features/programs/recording/recording_writer.h"
#include "engine/workloads/lackey_lines.h"

namespace cachescope {
namespace {

constexpr std::uint64_t elementSize = 8;

/// With one tile as large as the matrix, it is the naive loop.
class MatrixWalk
{
public:
    MatrixWalk(std::uint64_t size, std::uint64_t tile, std::uint64_t padding)
        : m_size(size)
        , m_tile(std::min(tile, size))
        , m_row(size + padding)
    {
    }

    std::uint64_t length(const WorkloadSettings& settings) const
    {
        return std::min(3 * m_size * m_size * m_size, settings.accesses.value_or(UINT64_MAX));
    }
    std::uint64_t matrixBytes() const { return m_size * m_row * elementSize; }

    /// The offset of the next access, which is to matrix 0, 1 and 2 in turn.
    std::uint64_t next(std::uint64_t matrix)
    {
        const auto [i, j, k] = m_index;
        if (matrix == 2)
            advance();
        return matrix * matrixBytes() + std::array{i * m_row + k, k * m_row + j, i * m_row + j}[matrix] * elementSize;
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
    std::uint64_t m_row;
    std::array<std::uint64_t, 3> m_corner{};
    std::array<std::uint64_t, 3> m_index{};
};

class LoggedMultiply : public Generator
{
public:
    LoggedMultiply(const WorkloadSettings& settings, std::uint64_t tile)
        : m_walk(settings.size.value_or(96), tile, 0)
        , m_length(m_walk.length(settings))
    {
    }

    std::uint64_t length() const override { return m_length; }

    void write(std::uint64_t first, std::uint64_t count, std::string& out) override
    {
        for (std::uint64_t access = first; access < first + count; ++access)
            writeAccess(out, access % 3 == 2 ? 'M' : 'L', m_walk.next(access % 3));
    }

private:
    MatrixWalk m_walk;
    std::uint64_t m_length;
};

constexpr std::string_view multiplySource = R"(#define N {}
#define PAD {}
double A[N][N+PAD], B[N][N+PAD], C[N][N+PAD];

void mul(void)
{{
  for (int i = 0; i < N; i++)
    for (int j = 0; j < N; j++)
      for (int k = 0; k < N; k++)
        C[i][j] += A[i][k] * B[k][j];
}}
)";

/// A recording of the data references of `multiplySource`.
class RecordedMultiply : public Generator
{
public:
    RecordedMultiply(const WorkloadSettings& settings, std::uint64_t padding)
        : m_walk(settings.size.value_or(defaultSize), UINT64_MAX, padding)
        , m_length(m_walk.length(settings))
    {
        m_writer.addSource("mul.c", fmt::format(multiplySource, settings.size.value_or(defaultSize), padding));
        const RecordingWriter::PlaceNumber line = m_writer.addPlace("mul.c", 10, "mul");
        for (std::uint64_t matrix = 0; matrix < 3; ++matrix) {
            m_writer.assign(heapStart + matrix * m_walk.matrixBytes(), m_walk.matrixBytes(),
                            m_writer.addVariable(WireGlobal, std::array{"A", "B", "C"}[matrix]));
            m_runs[matrix] = m_writer.addRun({{matrix == 2 ? WireModify : WireRead, elementSize, line}});
        }
    }

    std::uint64_t length() const override { return m_length; }

    void write(std::uint64_t first, std::uint64_t count, std::string& out) override
    {
        for (std::uint64_t access = first; access < first + count; ++access)
            m_writer.execute(m_runs[access % 3], std::array{heapStart + m_walk.next(access % 3)});
        out += first + count == m_length ? m_writer.takeLastPart() : m_writer.takePart();
    }

private:
    /// A row is then 1 KiB, so that a column falls in a sixteenth of the sets.
    static constexpr std::uint64_t defaultSize = 128;

    MatrixWalk m_walk;
    std::uint64_t m_length;
    RecordingWriter m_writer{RecordingWriter::Calls::Known};
    std::array<RecordingWriter::RunNumber, 3> m_runs{};
};

} // namespace

std::unique_ptr<Generator> workloads::naiveMatrixMultiply(const WorkloadSettings& settings)
{
    return std::make_unique<LoggedMultiply>(settings, UINT64_MAX);
}

std::unique_ptr<Generator> workloads::tiledMatrixMultiply(const WorkloadSettings& settings)
{
    return std::make_unique<LoggedMultiply>(settings, settings.tile.value_or(16));
}

std::unique_ptr<Generator> workloads::collidingMatrixMultiply(const WorkloadSettings& settings)
{
    return std::make_unique<RecordedMultiply>(settings, 0);
}

std::unique_ptr<Generator> workloads::paddedMatrixMultiply(const WorkloadSettings& settings)
{
    return std::make_unique<RecordedMultiply>(settings, 8);
}

} // namespace cachescope
