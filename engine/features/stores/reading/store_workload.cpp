// A look-aside cache over an hour: popular keys are read, written again once their TTL is over, and at times deleted.
#include "engine/features/stores/reading/store_workload.h"

#include "engine/core/column.h"
#include "engine/workloads/zipf_draws.h"

#include <fmt/format.h>

namespace cachescope {
namespace {

class LookAside : public Generator
{
public:
    explicit LookAside(const WorkloadSettings& settings)
        : m_length(settings.accesses.value_or(500'000))
        , m_draws(settings.keys.value_or(40'000), settings.skew.value_or(0.9))
        , m_random(settings.seed)
        , m_deadlines(settings.keys.value_or(40'000) + 1)
    {
    }

    std::uint64_t length() const override { return m_length; }

    void write(std::uint64_t first, std::uint64_t count, std::string& out) override
    {
        if (first == 0)
            out += "time_ms,op,key,size,ttl\n";
        std::uint64_t record = first;
        for (const std::uint32_t drawn : m_draws.draw(m_random, count)) {
            const auto now = static_cast<std::uint32_t>(__uint128_t{record++} * millisecondsInAll / m_length);
            const std::uint32_t key = m_missed.value_or(drawn);
            const Kind& kind = kinds[key % kinds.size()];
            const std::uint64_t size = kind.size + mixBits(key) % kind.size;
            const bool writes = std::exchange(m_missed, std::nullopt).has_value();
            const char* op = "get";
            if (writes) {
                op = "set";
                m_deadlines[key] = now + 1000 * kind.ttlSeconds;
            } else if (m_random.below(50) == 0) {
                op = "delete";
                m_deadlines[key] = 0;
            } else if (m_deadlines[key] <= now) {
                m_missed = key;
            }
            fmt::format_to(std::back_inserter(out), "{},{},{}:{},{},{}\n", now, op, kind.prefix, key, size,
                           writes ? kind.ttlSeconds : 0);
        }
    }

private:
    struct Kind
    {
        const char* prefix;
        std::uint32_t ttlSeconds;
        std::uint32_t size;
    };

    static constexpr std::array<Kind, 3> kinds{{{"price", 20, 60}, {"page", 120, 3000}, {"user", 900, 400}}};
    static constexpr std::uint64_t millisecondsInAll = 3'600'000;

    std::uint64_t m_length;
    ZipfDraws m_draws;
    SeededRandom m_random;
    Column<std::uint32_t> m_deadlines;
    std::optional<std::uint32_t> m_missed;
};

} // namespace

std::unique_ptr<Generator> workloads::lookAsideStore(const WorkloadSettings& settings)
{
    return std::make_unique<LookAside>(settings);
}

} // namespace cachescope
