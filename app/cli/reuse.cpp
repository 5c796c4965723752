#include "app/cli/commands.h"
#include "app/cli/trace_command.h"
#include "engine/curves/lru_profile.h"
#include "engine/locality/reuse_time.h"

namespace cachescope {
namespace {

class Reuse : public TraceCommand
{
public:
    void declareOwn(Arguments& arguments) override
    {
        arguments.option("--method", "NAME", "fast (default), tree or stack; all give the same",
                         [this](const std::string& text) {
                             m_makeMethod = std::array{makeFastMethod, makeTreeMethod, makeStackMethod}.at(
                                 choiceArgument(text, "fast tree stack"));
                         });
        arguments.flag("--per-access", "One row for each access", [this] { m_perAccess = true; });
        arguments.flag("--time", "Reuse times rather than distances", [this] { m_times = true; });
        arguments.flag("--one-based", "Add 1 to distances, giving the stack position", [this] { m_base = 1; });
        declareJson(arguments);
        arguments.examples("  cachescope-cli reuse sort.lackey\n"
                           "  echo 1 2 3 1 4 2 1 | cachescope-cli reuse - --per-access");
    }

    int run() override
    {
        if (m_perAccess && options().sampleRate < 1)
            throw UsageError("--per-access needs every access, so it cannot be used with --sample");
        TraceReader reader = open();
        const char* measure = m_times ? "reuse_time" : "distance";
        TableWriter writer = m_perAccess ? table({"access", measure}) : table({measure, "count"});
        if (m_perAccess)
            printEachAccess(reader, writer);
        else if (m_times)
            printTimes(reader, writer);
        else
            printDistances(reader, writer);
        writer.finish();
        noteReadsAlone(reader.info());
        return 0;
    }

private:
    void printEachAccess(TraceReader& reader, TableWriter& writer) const
    {
        LruProfiler profiler(nullptr, m_makeMethod());
        ReuseTimer timer;
        std::uint64_t before = 0;
        stream(reader, [&](const AccessBatch& batch, const ReadProgress&) {
            const auto print = [&](auto values, std::uint64_t infinite, std::uint64_t base) {
                for (std::size_t i = batch.countFrom; i < values.size(); ++i)
                    writer.addRow({before + i + 1, values[i] == infinite ? Cell("inf") : Cell(values[i] + base)});
            };
            if (m_times)
                print(timer.measure(batch.ids, batch.keyCount), 0, 0);
            else
                print(profiler.add(batch), firstUse, m_base);
            before += batch.ids.size();
        });
    }

    void printDistances(TraceReader& reader, TableWriter& writer) const
    {
        LruProfiler profiler(nullptr, m_makeMethod());
        stream(reader, [&](const AccessBatch& batch, const ReadProgress&) { profiler.add(batch); });
        const auto curve = profiler.curve(reader.info().counts.countedAccesses(), reader.info().sampling());
        std::uint64_t missing = curve->totals().all.count;
        curve->forEachStep([&](MissCurve::Point point) {
            if (point.misses.count < missing)
                addRow(writer, {point.capacity - 1 + m_base, missing - point.misses.count});
            missing = point.misses.count;
        });
        if (missing > 0)
            addRow(writer, {"inf", missing});
    }

    void printTimes(TraceReader& reader, TableWriter& writer) const
    {
        ReuseTimer timer;
        ExactHistogram histogram;
        stream(reader, [&](const AccessBatch& batch, const ReadProgress&) {
            histogram.add(timer.measure(batch.ids, batch.keyCount).subspan(batch.countFrom),
                          16 * batch.keyCount + 65536);
        });
        const Sampling sampling = reader.info().sampling();
        std::uint64_t firstUses = 0;
        histogram.forEach([&](std::uint64_t time, std::uint64_t count) {
            if (time == 0)
                firstUses = count;
            else
                addRow(writer, {sampling.grow(time), sampling.grow(count)});
        });
        if (firstUses > 0)
            addRow(writer, {"inf", sampling.grow(firstUses)});
    }

    std::unique_ptr<DistanceMethod> (*m_makeMethod)() = makeFastMethod;
    bool m_perAccess = false;
    bool m_times = false;
    std::uint64_t m_base = 0;
};

} // namespace

NamedCommand commands::reuse()
{
    return {"reuse", "Print the histogram of reuse distances or times", std::make_shared<Reuse>()};
}

} // namespace cachescope
