#include "engine/session/messages/setting_names.h"

#include "engine/core/text.h"
#include "engine/reading/trace/reading_rules.h"
#include "engine/session/messages/choice_flags.h"

namespace cachescope {
namespace {

struct SettingName
{
    const char* flag;
    const char* words;
};

SettingName namesFor(Setting setting)
{
    switch (setting) {
    case Setting::BlockSize:
        return {"--block-size", "a block size"};
    case Setting::WholeRequests:
        return {"--whole-requests", "whole requests"};
    case Setting::Ops:
        return {"--ops", "a choice of operations"};
    case Setting::Skip:
        return {"--skip", "skipped records"};
    case Setting::Limit:
        return {"--limit", "a limit on records"};
    case Setting::Warmup:
        return {"--warmup", "a warm-up"};
    case Setting::Sample:
        return {"--sample", "sampling"};
    case Setting::Memory:
        return {"--memory", "the memory limit"};
    case Setting::Strict:
        return {"--strict", "strict reading"};
    case Setting::Playback:
        return {"--key-value", "the key-value switch"};
    case Setting::Ttl:
        return {"--ttl", "a TTL"};
    case Setting::Filling:
        return {"--no-fill", "a rule for reads that miss"};
    case Setting::Unwritten:
        return {"--unwritten", "a rule for keys that are never written"};
    case Setting::ServerSizes:
        return {"--allocator-sizes", "the allocator's sizes"};
    case Setting::KeyOverhead:
        return {"--key-overhead", "an overhead for each key"};
    case Setting::TimeColumn:
        return {"--time-column", "the time column"};
    case Setting::GeneratedAccesses:
        return {"--accesses", "the number of accesses"};
    case Setting::GeneratedKeys:
        return {"--keys", "the number of keys"};
    case Setting::Stride:
        return {"--stride", "the stride"};
    case Setting::MatrixSize:
        return {"--size", "the size"};
    case Setting::Tile:
        return {"--tile", "the tile"};
    case Setting::Skew:
        break;
    }
    return {"--skew", "the skew"};
}

} // namespace

std::string settingNames(const std::vector<Setting>& settings, Audience audience)
{
    std::vector<std::string> names;
    names.reserve(settings.size());
    for (const Setting setting : settings)
        names.emplace_back(audience == Audience::CommandLine ? namesFor(setting).flag : namesFor(setting).words);
    return joined(names, ", ");
}

std::string playbackHint(const TraceInfo& info, Audience audience)
{
    const std::optional<Playback> suggested = playbackSuggestedBy(info);
    if (!suggested)
        return {};
    const ReadingRules& rules = *suggested->rules<ReadingRules>();
    return std::string(rules.suggestion()) + settingNames(rules.settingsDifferingFrom({}), audience);
}

std::string withFlags(const Problem& problem)
{
    std::string text = problem.what();
    if (!problem.remedies().empty())
        text += " (see " + settingNames(problem.remedies(), Audience::CommandLine) + ")";
    const auto* unsettled = dynamic_cast<const UnsettledInput*>(&problem);
    return unsettled ? text + choicesAsFlags(unsettled->choices()) : text;
}

} // namespace cachescope
