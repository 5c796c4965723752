#include "app/cli/commands.h"
#include "app/cli/trace_command.h"
#include "engine/curves/scale.h"
#include "engine/curves/simulation.h"
#include "engine/session/questions/inquiry.h"
#include "engine/session/questions/misses.h"
#include "engine/session/results/server_check.h"

#include <fmt/format.h>

namespace cachescope {
namespace {

class Advise : public TraceCommand
{
public:
    void declareOwn(Arguments& arguments) override
    {
        arguments.requiredOption("--hit-rate", "RATE", "The target, such as 0.9 or 90%",
                                 [this](const std::string& text) { m_goal.hitRate = shareArgument(text); });
        declarePluginOption(arguments, m_plugins);
        arguments.option("--policy", "LIST", policyHelp("belady,lru,lfuda,fifo,arc,s3fifo"),
                         [this](const std::string& text) {
                             policiesNamed(text);
                             m_policyList = text;
                         });
        declareUnitOption(arguments, m_unit);
        declareMetricOption(arguments, m_metric);
        declareSeedOption(arguments, m_seed);
        declareJson(arguments);
        arguments.examples("  cachescope-cli advise sort.lackey --hit-rate 0.99\n"
                           "  cachescope-cli advise access.log --hit-rate 80% --unit bytes --policy lru,gdsf\n"
                           "  cachescope-cli advise cache.cscap --hit-rate 90%");
    }

    int run() override
    {
        TraceReader reader = open();
        m_goal.unit =
            m_unit.value_or(reader.info().observedServer && reader.info().isSized ? Unit::Bytes : Unit::Items);
        m_goal.metric = m_metric.value_or(Metric::Requests);
        if (m_goal.unit == Unit::Bytes || m_goal.metric == Metric::Bytes)
            requireSizes(reader.info());
        const std::vector<Policy> policies = chosenPolicies(reader.info());
        Inquiry inquiry(Excerpt::whole(Trace::load(reader, Trace::Names::Drop)));
        const ServerCheck check = checkOfServer(inquiry, reader.info());
        // Of a capture's answer, this comes first.
        if (!check.text.empty())
            fmt::print(stderr, "note: {}: {}\n", reader.info().name, check.text);
        reportRemarks(reader.info());
        // Commands give sizes only with their writes, so the trace may turn out to have none.
        if (m_goal.unit == Unit::Bytes || m_goal.metric == Metric::Bytes)
            requireSizes(reader.info());
        const std::vector<CapacitySearch> found = inquiry.answer([&](Asker& asker) {
            std::vector<CapacitySearch> searches;
            searches.reserve(policies.size());
            for (const Policy& policy : policies)
                searches.push_back(capacityFor(asker, {}, policy.seeded(m_seed), m_goal));
            return searches;
        });

        const TraceInfo& info = reader.info();
        print(info, policies, found, check);
        if (found.front().state == CapacitySearch::State::Unreachable) {
            const auto withFloor =
                inquiry.answer([&](Asker& asker) { return totalsWithFloorOf(asker, {}, info.playback()); });
            fmt::print(stderr, "note: {}: {}\n", info.name,
                       whyUnreachable(withFloor.value_or(Totals()), m_goal.metric, info.playbackKind()));
        }
        return 0;
    }

private:
    ServerCheck checkOfServer(Inquiry& inquiry, const TraceInfo& info) const
    {
        const std::optional<Policy> own = ownPolicyOf(info);
        const std::optional<Capacity> capacity = capturedCapacityOf(info, info.playback());
        if (!own || !capacity)
            return checkAgainstServer(info, std::nullopt);
        const auto [misses, all] = inquiry.answer([&](Asker& asker) {
            return std::pair(missesOf(asker, {}, own->seeded(m_seed), *capacity).value_or(Tally()),
                             accessesIn(asker, {}).value_or(Tally()));
        });
        return checkAgainstServer(info, 1 - shareOf(misses, all, Metric::Requests), info.sampling().isActive());
    }

    void print(const TraceInfo& info, const std::vector<Policy>& policies, const std::vector<CapacitySearch>& found,
               const ServerCheck& check) const
    {
        const std::optional<ObservedServer>& server = info.observedServer;
        std::vector<std::string> columns{"policy", "capacity", "capacity_unit", "answer"};
        if (server)
            columns.emplace_back("maxmemory");
        TableWriter writer = table(columns);
        const std::string unit = Scale(info, m_goal.unit).plural();
        for (std::size_t i = 0; i < policies.size(); ++i) {
            const std::string name = policies[i].name();
            const bool isFound = found[i].isFound();
            const Cell capacity = isFound ? Cell(found[i].capacity) : Cell();
            const char* certainty = found[i].state == CapacitySearch::State::Smallest ? "smallest" : "verified";
            const char* answer = isFound ? (server && !check.agrees ? "unverified" : certainty) : "unreachable";
            if (!server)
                addRow(writer, {name, capacity, unit, answer});
            else if (isFound && m_goal.unit == Unit::Bytes && server->base != Bytes())
                addRow(writer, {name, capacity, unit, answer, maxmemoryFor(*server, Bytes(found[i].capacity)).count()});
            else
                addRow(writer, {name, capacity, unit, answer, Cell()});
        }
        writer.finish();
    }

    std::vector<Policy> chosenPolicies(const TraceInfo& info) const
    {
        const Circumstances circumstances = Circumstances::of(info, m_goal.unit);
        View usual;
        usual.suitPoliciesTo(info);
        usual.policies.insert(usual.policies.end(), m_plugins.begin(), m_plugins.end());
        std::erase_if(usual.policies, [&](const Policy& policy) { return !circumstances.allow(policy); });
        std::vector<Policy> policies =
            m_policyList.empty() ? usual.policies : policiesNamed(m_policyList, circumstances);
        for (const Policy& policy : policies)
            circumstances.require(policy);
        return policies;
    }

    HitRateGoal m_goal;
    std::optional<Unit> m_unit;
    std::optional<Metric> m_metric;
    std::vector<Policy> m_plugins;
    std::string m_policyList;
    std::uint64_t m_seed = 1;
};

} // namespace

NamedCommand commands::advise()
{
    return {"advise", "Find the capacity that each policy needs for a hit rate", std::make_shared<Advise>()};
}

} // namespace cachescope
