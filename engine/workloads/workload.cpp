#include "engine/workloads/workload.h"

#include "engine/core/limits.h"
#include "engine/core/named_rows.h"
#include "engine/features/programs/program_workloads.h"
#include "engine/features/stores/reading/store_workload.h"

#include <fmt/format.h>

#include <array>

namespace cachescope {
namespace {

constexpr auto table = std::to_array<Workload>({
    {"phases", "Changing phases", "A working set that grows, moves and shrinks.", workloads::changingPhases},
    {"zipf-scans", "Zipf with scans", "Popular keys, and scans that flush LRU but not ARC or S3-FIFO.",
     workloads::zipfWithScans},
    {"store", "Store with TTLs", "Gets, sets and deletes, where expiry limits what memory can buy.",
     workloads::lookAsideStore},
    {"strided", "Strided loop", "Passes over one array. LRU falls off a cliff at the array's size.",
     workloads::stridedLoop},
    {"matmul-naive", "Naive matrix multiply", "Walks down the columns of one matrix, and so misses on most of it.",
     workloads::naiveMatrixMultiply},
    {"matmul-tiled", "Tiled matrix multiply", "The same products, in tiles that fit a small cache.",
     workloads::tiledMatrixMultiply},
    {"conflicts", "Columns that collide", "A column would fit the processor's L1 cache, but falls in few of its sets.",
     workloads::collidingMatrixMultiply, "Processor"},
    {"padded", "Padded rows", "The same program, with rows that are one cache line longer.",
     workloads::paddedMatrixMultiply, "Processor"},
    {"fields", "Unused fields", "A loop loads whole cache lines of a structure, to use two of its fields.",
     workloads::wideStructures, "Processor"},
    {"sharing", "False sharing", "Two threads count in different fields of one cache line.", workloads::sharedCounters,
     "Processor"},
    {"zipf", "Zipf", "Independent draws in which few keys get most requests.", workloads::zipf},
});

class GeneratedStream : public SourceStream
{
public:
    explicit GeneratedStream(std::unique_ptr<Generator> generator)
        : m_generator(std::move(generator))
    {
    }

    std::optional<std::size_t> read(std::span<char> into) override
    {
        if (m_delivered == m_text.size()) {
            const std::uint64_t count = std::min<std::uint64_t>(8192, m_generator->length() - m_written);
            if (count == 0)
                return std::nullopt;
            m_text.clear();
            m_delivered = 0;
            m_generator->write(m_written, count, m_text);
            m_written += count;
        }
        const std::size_t count = m_text.copy(into.data(), into.size(), m_delivered);
        m_delivered += count;
        return count;
    }

    std::optional<double> fractionRead() const override
    {
        return static_cast<double>(m_written) / static_cast<double>(m_generator->length());
    }

    bool isRepeatable() const override { return true; }

private:
    std::unique_ptr<Generator> m_generator;
    std::uint64_t m_written = 0;
    std::string m_text;
    std::size_t m_delivered = 0;
};

void requireRange(std::optional<std::uint64_t> value, std::uint64_t highest, std::string_view what, Setting setting)
{
    if (value && (*value == 0 || *value > highest))
        throw UsageError(fmt::format("{} must be from 1 to {}", what, highest), {setting});
}

} // namespace

TraceSource Workload::source(const WorkloadSettings& settings) const
{
    constexpr std::uint64_t largestMatrix = 1U << 16U;
    requireRange(settings.accesses, std::uint64_t{1} << 50U, "the number of accesses", Setting::GeneratedAccesses);
    requireRange(settings.keys, limits::distinctKeys, "the number of keys", Setting::GeneratedKeys);
    requireRange(settings.stride.value_or(Bytes(1)).count(), 1U << 30U, "the stride", Setting::Stride);
    requireRange(settings.size, largestMatrix, "the size", Setting::MatrixSize);
    requireRange(settings.tile, largestMatrix, "the tile", Setting::Tile);
    if (settings.skew && !(*settings.skew >= 0 && *settings.skew <= 10))
        throw UsageError("the skew must be from 0 to 10", {Setting::Skew});
    return {std::string(title), "", true,
            [create = make, settings] { return std::make_unique<GeneratedStream>(create(settings)); }};
}

std::span<const Workload> allWorkloads()
{
    return table;
}

const Workload& workloadNamed(std::string_view name)
{
    return rowNamed(table, name, "workload");
}

} // namespace cachescope
