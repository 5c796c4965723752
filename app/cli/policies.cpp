#include "app/cli/commands.h"
#include "app/cli/trace_command.h"

#include <fmt/format.h>

namespace cachescope {
namespace {

std::string linesFor(std::span<const PolicyParameter> parameters)
{
    std::string text;
    for (const PolicyParameter& one : parameters)
        text += fmt::format("      {:<16} {} ({})\n", fmt::format(":{}={}", one.name, one.text(one.usual)),
                            one.explanation, one.range());
    return text;
}

class Policies : public Command
{
public:
    void declare(Arguments arguments) override
    {
        declarePluginOption(arguments, m_plugins);
        arguments.examples("  cachescope-cli policies\n"
                           "  cachescope-cli policies --plugin my_clock.so");
    }

    int run() override
    {
        const std::vector<PolicyParameter> common = Admission::parameters();
        std::map<PolicyFamily, std::string> families;
        for (const Policy& policy : allPolicies()) {
            const PolicyKind& kind = policy.kind();
            std::string& text = families[kind.family];
            text += fmt::format("  {:<14} {}\n", kind.name, kind.explanation);
            if (kind.winsWhen != kind.explanation)
                text +=
                    fmt::format("  {:<14} {}.{}\n", "", kind.winsWhen, kind.whyNoBytes.empty() ? "" : " Not in bytes.");
            text += linesFor(std::span(kind.parameters).first(kind.parameters.size() - common.size()));
        }
        for (const auto& [family, text] : families)
            writeToStandardOutput(fmt::format("{}\n{}\n", titleOf(family), text));
        writeToStandardOutput("In front of any policy\n" + linesFor(common));
        return 0;
    }

private:
    std::vector<Policy> m_plugins;
};

} // namespace

NamedCommand commands::policies()
{
    return {"policies", "List the policies and their parameters", std::make_shared<Policies>()};
}

} // namespace cachescope
