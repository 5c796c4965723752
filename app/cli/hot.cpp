#include "app/cli/commands.h"
#include "app/cli/trace_command.h"
#include "engine/core/text.h"
#include "engine/features/hot_spots/companions.h"
#include "engine/session/questions/inquiry.h"

#include <fmt/format.h>

namespace cachescope {
namespace {

class Hot : public TraceCommand
{
public:
    void declareOwn(Arguments& arguments) override
    {
        using Text = const std::string&;
        arguments.requiredOption("--capacity", "C", "Of the LRU cache: 4096, 32KiB or 10%",
                                 [this](Text text) { m_capacity = CapacitySpec::parse(text); });
        arguments.option("--top", "K", "How many rows (default: 20)",
                         [this](Text text) { m_top = countArgument(text, 1); });
        arguments.option("--by", "COUNT", "misses (default) or accesses", [this](Text text) {
            m_order = static_cast<HotOrder>(choiceArgument(text, "misses accesses"));
        });
        arguments.option("--with", "KEY", "List the hot keys that are used together with this one",
                         [this](Text text) { m_with = text; });
        declareJson(arguments);
        arguments.examples("  cachescope-cli hot sort.lackey --capacity 32KiB --top 10\n"
                           "  cachescope-cli hot access.log --capacity 100 --with /index.html");
    }

    int run() override
    {
        TraceReader reader = open();
        m_capacity.resolve(reader.info());
        const Excerpt whole = Excerpt::whole(Trace::load(reader));
        reportRemarks(reader.info());
        const Capacity capacity = m_capacity.resolve(reader.info());
        if (m_with) {
            printCompanions(whole, capacity, *m_with);
            return 0;
        }
        const auto spots = Inquiry(whole).answer([&](Asker& asker) {
            return asker.want(HotSpotsOf{{}, capacity, m_top, m_order});
        });
        TableWriter writer = table({"key", "accesses", "misses"});
        for (const HotKey& key : spots->keys)
            addRow(writer, {key.name, key.accesses, key.misses});
        writer.finish();
        return 0;
    }

private:
    void printCompanions(const Excerpt& whole, Capacity capacity, const std::string& name) const
    {
        const auto key = whole.trace->names().find(name);
        if (!key)
            throw UsageError(fmt::format("--with: the trace has no key '{}'", printable(name)));
        const CompanionsOf question{{}, capacity, *key};
        const auto found = Inquiry(whole).answer([&](Asker& asker) { return asker.want(question); });
        TableWriter writer = table({"key", "windows_together", "support", "confidence", "lift"});
        for (const Companion& other : std::span(found->ranked).first(std::min(m_top, found->ranked.size())))
            addRow(writer, {other.name, other.together, other.support, other.confidence, other.lift});
        writer.finish();
    }

    CapacitySpec m_capacity;
    std::size_t m_top = 20;
    HotOrder m_order = HotOrder::ByMisses;
    std::optional<std::string> m_with;
};

} // namespace

NamedCommand commands::hot()
{
    return {"hot", "List the keys that miss most under LRU", std::make_shared<Hot>()};
}

} // namespace cachescope
