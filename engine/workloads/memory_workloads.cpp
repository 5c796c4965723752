// Workloads that are written as valgrind lackey output.

#include "engine/workloads/lackey_lines.h"
#include "engine/workloads/workload.h"
#include "engine/workloads/zipf_draws.h"

#include <array>

namespace cachescope {
namespace {

constexpr std::uint64_t lineSize = 64;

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

std::unique_ptr<Generator> workloads::changingPhases(const WorkloadSettings& settings)
{
    return std::make_unique<ChangingPhases>(settings);
}

} // namespace cachescope
