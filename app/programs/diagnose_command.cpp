#include "app/cli/commands.h"
#include "app/programs/processor_command.h"

#include <fmt/format.h>

namespace cachescope {
namespace {

class Diagnose : public ProcessorCommand
{
public:
    void declareOwn(Arguments& arguments) override
    {
        declareJson(arguments);
        declareProcessor(arguments);
        arguments.examples("  cachescope-cli record -o run.csrec -- ./simulate && cachescope-cli diagnose run.csrec\n"
                           "  cachescope-cli diagnose run.csrec --cpu zen3 --json\n\n"
                           "cost_share and prefetched are estimates, from typical latencies and a plain prefetcher.");
    }

private:
    void simulate(const Processor& processor, const ReferenceRange& range, const std::string& /*name*/) const override
    {
        const Diagnosis diagnosis = diagnose(range, processor);
        for (const std::string& note : diagnosis.notes)
            fmt::print(stderr, "note: {}\n", note);
        if (!diagnosis.whyNoLines.empty())
            fmt::print(stderr, "note: {}\n", diagnosis.whyNoLines);
        print(diagnosisTable(diagnosis));
    }
};

} // namespace

NamedCommand commands::diagnose()
{
    return {"diagnose", "Name the lines that lose time to memory, with cause and cure", std::make_shared<Diagnose>()};
}

} // namespace cachescope
