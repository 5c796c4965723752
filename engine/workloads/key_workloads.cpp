// Workloads that are written as a list of keys.

#include "engine/workloads/workload.h"
#include "engine/workloads/zipf_draws.h"

#include <fmt/format.h>

namespace cachescope {
namespace {

class ZipfKeys : public Generator
{
public:
    ZipfKeys(const WorkloadSettings& settings, bool withScans)
        : m_length(settings.accesses.value_or(1'000'000))
        , m_keys(settings.keys.value_or(50'000))
        , m_draws(m_keys, settings.skew.value_or(0.9))
        , m_random(settings.seed)
        , m_period(std::max<std::uint64_t>(m_length / 4, 1))
        , m_scanLength(withScans ? m_period / 4 : 0)
    {
    }

    std::uint64_t length() const override { return m_length; }

    /// In the middle of each quarter of the trace, a scan of new keys takes three requests in four.
    void write(std::uint64_t first, std::uint64_t count, std::string& out) override
    {
        std::uint64_t access = first;
        for (const std::uint32_t rank : m_draws.draw(m_random, count)) {
            const bool scans = m_scanLength > 0 && access % 4 != 0 && access % m_period >= m_period / 2
                               && access % m_period < m_period / 2 + m_scanLength;
            const fmt::format_int digits(scans ? m_keys + m_scanned++ : rank);
            out.append(digits.data(), digits.size()).push_back('\n');
            ++access;
        }
    }

private:
    std::uint64_t m_length;
    std::uint64_t m_keys;
    ZipfDraws m_draws;
    SeededRandom m_random;
    std::uint64_t m_period;
    std::uint64_t m_scanLength;
    std::uint64_t m_scanned = 0;
};

} // namespace

std::unique_ptr<Generator> workloads::zipf(const WorkloadSettings& settings)
{
    return std::make_unique<ZipfKeys>(settings, false);
}

std::unique_ptr<Generator> workloads::zipfWithScans(const WorkloadSettings& settings)
{
    return std::make_unique<ZipfKeys>(settings, true);
}

} // namespace cachescope
