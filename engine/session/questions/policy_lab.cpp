#include "engine/session/questions/policy_lab.h"

#include "engine/curves/simulation.h"

namespace cachescope {
namespace {

struct WritesOfOne
{
    using Answer = Tally;
    static constexpr Keeping keeping = Keeping::Every;

    Scope scope;
    Policy policy;
    Capacity capacity;

    Work<Answer> prepare(Asker& asker) const
    {
        return overExcerpt(asker, scope, [*this](const Excerpt& excerpt, const std::stop_token& stop) {
            Simulation simulation(excerpt, policy, capacity, stop, Simulation::Counting::WritesToo);
            simulation.tallyTo(excerpt.range.end);
            return simulation.written().value_or(Tally());
        });
    }
    auto operator<=>(const WritesOfOne&) const = default;
};

/// `ask` gives one policy's figure, or nothing while that is open.
template <typename Ask>
Work<std::map<Policy, Tally>> gathered(const std::vector<Policy>& policies, const Ask& ask)
{
    std::map<Policy, Tally> found;
    bool isWhole = true;
    for (const Policy& policy : policies) {
        const std::optional<Tally> tally = ask(policy);
        isWhole = isWhole && tally;
        found[policy] = tally.value_or(Tally());
    }
    if (!isWhole)
        return {};
    return [answer = shared(std::move(found))](const std::stop_token&) { return answer; };
}

} // namespace

Work<WritesOf::Answer> WritesOf::prepare(Asker& asker) const
{
    const TraceInfo& info = asker.need(ExcerptOf())->trace->info();
    return gathered(policies, [&](const Policy& policy) -> std::optional<Tally> {
        std::optional<Tally> written;
        if (!info.playback().isPlain() || !policy.admission().isOpen()) {
            if (const auto misses = asker.need(Simulated{scope, policy, capacity}))
                written = misses->written;
        } else if (const auto own = asker.need(WritesOfOne{scope, policy, capacity})) {
            written = *own;
        }
        if (!written)
            return std::nullopt;
        return Tally{info.sampling().grow(written->count), info.sampling().grow(written->bytes)};
    });
}

Work<MissesByPolicyOf::Answer> MissesByPolicyOf::prepare(Asker& asker) const
{
    return gathered(policies, [&](const Policy& policy) { return missesOf(asker, scope, policy, capacity); });
}

std::vector<Policy> Sweep::variants(Bytes largestObject) const
{
    std::vector<Policy> found;
    for (const double value : policy.kind().parameters.at(parameter).stops(largestObject.count()))
        found.push_back(policy.with(parameter, value));
    return found;
}

} // namespace cachescope
