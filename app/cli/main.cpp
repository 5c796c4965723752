#include "app/cli/commands.h"
#include "engine/core/errors.h"

namespace cachescope {
namespace {

class NoCommand : public Command
{
public:
    void declare(Arguments arguments) override
    {
        arguments.examples("  cachescope-cli info access.log\n"
                           "  cachescope-cli mrc sort.lackey --policy lru,belady --capacity 32KiB,1MiB\n"
                           "  cachescope-cli generate zipf-scans | cachescope-cli advise - --hit-rate 0.6\n"
                           "  cachescope-cli mrc --help");
    }

    int run() override { throw UsageError("give one of the commands above"); }
};

} // namespace
} // namespace cachescope

int main(int argc, char** argv)
{
    using namespace cachescope;
    using namespace commands;
    return runProgram(
        {"cachescope-cli", "Exact cache analysis of memory, storage and web traces.", std::make_shared<NoCommand>()},
        {info(), reuse(), mrc(), wss(), advise(), commands::policies(), hot(), steps(), capture(), record(), cpu(),
         commands::diagnose(), generate(), analyze(), summarize()},
        argc, argv);
}
