#include "engine/features/steps/steps.h"

#include "app/cli/commands.h"
#include "app/cli/trace_command.h"
#include "engine/curves/simulation.h"
#include "engine/session/questions/inquiry.h"

namespace cachescope {
namespace {

class StepThrough : public TraceCommand
{
public:
    void declareOwn(Arguments& arguments) override
    {
        using Text = const std::string&;
        declarePluginOption(arguments, m_plugins);
        arguments.option("--policy", "NAME", "One policy (default: lru, or the plugin)",
                         [this](Text text) { m_policy = policyNamed(text); });
        arguments.requiredOption("--capacity", "C", "Of at most 32 keys",
                                 [this](Text text) { m_capacity = CapacitySpec::parse(text); });
        declareSeedOption(arguments, m_seed);
        declareJson(arguments);
        arguments.examples("  echo 7 0 1 2 0 3 0 4 2 3 | cachescope-cli steps - --policy fifo --capacity 3\n"
                           "  cachescope-cli steps access.log --skip 5000 --limit 40 --capacity 4");
    }

    int run() override
    {
        const Policy policy = m_policy.value_or(m_plugins.empty() ? lruPolicy() : m_plugins.front()).seeded(m_seed);
        TraceReader reader = open();
        Circumstances::of(reader.info(), m_capacity.resolve(reader.info()).unit).require(policy);
        const Excerpt whole = Excerpt::whole(Trace::load(reader));
        reportRemarks(reader.info());
        if (const std::string reason = whyNoSteps(reader.info(), whole.accesses); !reason.empty())
            throw UsageError(reason, whole.accesses > Steps::mostAccesses ? std::vector{Setting::Skip, Setting::Limit}
                                                                          : std::vector<Setting>());
        const StepsOf question{{}, policy, m_capacity.resolve(reader.info())};
        const auto steps = Inquiry(whole).answer([&](Asker& asker) { return asker.want(question); });
        if (steps->steps.empty())
            throw UsageError(tooManyFrames());
        TableWriter writer = table(steps->columns());
        steps->addRows(writer);
        writer.finish();
        return 0;
    }

private:
    std::vector<Policy> m_plugins;
    std::optional<Policy> m_policy;
    CapacitySpec m_capacity;
    std::uint64_t m_seed = 1;
};

} // namespace

NamedCommand commands::steps()
{
    return {"steps", "Print the cache's contents after each access of a short trace", std::make_shared<StepThrough>()};
}

} // namespace cachescope
