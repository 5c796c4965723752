#pragma once

#include "engine/session/results/csv_table.h"

namespace cachescope {

/// The table that textbooks draw: the cache's content after each access. A frame is the place of one key in the cache.
struct Steps
{
    static constexpr std::uint64_t mostAccesses = 1000;
    static constexpr std::size_t mostFrames = 32;

    struct Step
    {
        std::string key;
        bool isHit = false;
        std::vector<std::string> victims;
        /// The reuse distance. Nothing for a first use.
        std::optional<std::uint64_t> distance;
        /// The frames after the access. A key keeps its frame, a newcomer takes the first free one, and a free one is
        /// nothing.
        std::vector<std::optional<std::string>> frames;
        std::uint64_t missesSoFar = 0;
    };

    /// Empty if the cache holds more than `mostFrames` keys.
    std::vector<Step> steps;

    /// "2 misses, and evicts 7. Its reuse distance is 3."
    std::string sentenceFor(std::size_t step) const;
    std::vector<std::string> columns() const;
    void addRows(TableWriter& writer) const;
};

struct StepsOf
{
    using Answer = Steps;

    Scope scope;
    Policy policy;
    Capacity capacity;

    Work<Answer> prepare(Asker& asker) const;
    auto operator<=>(const StepsOf&) const = default;
};

/// Why a trace, or that many of its accesses, cannot be stepped through, or nothing.
std::string whyNoSteps(const TraceInfo& info, std::uint64_t accesses);
std::string whyNoSteps(const Scene& scene);
/// For steps that came out empty.
std::string tooManyFrames();

/// Each shown policy's steps, at capacity A.
extern const Topic stepsTopic;

/// Null while the steps are being computed.
std::shared_ptr<const Steps> stepsIn(const Subject& subject, const Policy& policy);

} // namespace cachescope
