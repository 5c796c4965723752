#include "app/cli/commands.h"
#include "app/cli/trace_command.h"
#include "engine/locality/working_set.h"

namespace cachescope {
namespace {

class Wss : public TraceCommand
{
public:
    void declareOwn(Arguments& arguments) override
    {
        arguments.requiredOption("--window", "W", "How many records the window holds",
                                 [this](const std::string& text) { m_window = Records(countArgument(text, 1)); });
        arguments.option("--every", "K", "Print each K-th record (default: 1)",
                         [this](const std::string& text) { m_every = Records(countArgument(text, 1)); });
        declareUnitOption(arguments, m_unit);
        declareJson(arguments);
        arguments.examples("  cachescope-cli wss sort.lackey --block-size 4KiB --window 100000 --every 10000\n"
                           "  cachescope-cli wss access.log --window 1000 --unit bytes");
    }

    int run() override
    {
        TraceReader reader = open();
        TableWriter writer = table({"record", "working_set"});
        const Sampling sampling = reader.info().sampling();
        const auto print = [&](WorkingSetTracker::Reports reports) {
            for (std::size_t i = 0; i < reports.sizes.size(); ++i)
                addRow(writer, {reports.firstRecord + i * m_every.count(), sampling.grow(reports.sizes[i])});
        };

        // Sizes are final only at the end, so bytes need the trace stored.
        if (m_unit == Unit::Bytes)
            requireSizes(reader.info());
        const auto stored = m_unit == Unit::Bytes ? load(reader) : nullptr;
        WorkingSetTracker tracker(m_window, m_every, options().warmup.count() + 1,
                                  stored ? stored->sizes().get() : nullptr);
        if (stored) {
            stored->replay(stored->all(), 0, {}, [&](const AccessBatch& batch) { print(tracker.add(batch)); });
        } else {
            stream(reader, [&](const AccessBatch& batch, const ReadProgress& progress) {
                print(tracker.add(batch));
                print(tracker.closeThrough(std::max<std::uint64_t>(progress.counts.records, 1) - 1));
            });
        }
        print(tracker.closeThrough(reader.info().counts.records));
        writer.finish();
        noteReadsAlone(reader.info());
        return 0;
    }

private:
    Records m_window;
    Records m_every{1};
    std::optional<Unit> m_unit;
};

} // namespace

NamedCommand commands::wss()
{
    return {"wss", "Print the working-set size over time", std::make_shared<Wss>()};
}

} // namespace cachescope
