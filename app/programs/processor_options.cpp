#include "app/programs/processor_options.h"

#include "app/common_options.h"
#include "engine/core/named_rows.h"
#include "engine/features/programs/processor/presets.h"
#include "engine/features/programs/processor_topic.h"

#include <fmt/format.h>

namespace cachescope {

void ProcessorOptions::declare(Arguments arguments)
{
    const auto levelSetter = [this](Level level) {
        return [this, level](const std::string& text) { m_named.levels[level] = Geometry::parse(text, level); };
    };
    arguments.option("--cpu", "NAME", "Default: this. One of:" + wrappedList(namesIn(allPresets())),
                     [this](const std::string& text) { m_preset = presetNamed(text).processor; });
    arguments.option(
        "--i1", "GEOMETRY",
        "SIZE,WAYS,LINE, such as 32KiB,8,64. If any cache is named,\nonly those exist, unless --cpu is given",
        levelSetter(Level::I1));
    arguments.option("--d1", "GEOMETRY", "The first level for data", levelSetter(Level::D1));
    arguments.option("--l1", "GEOMETRY", "One first level for instructions and data", levelSetter(Level::L1));
    arguments.option("--l2", "GEOMETRY", "The second level", levelSetter(Level::L2));
    arguments.option("--ll", "GEOMETRY", "The last level", levelSetter(Level::LL));
    arguments.option("--tlb", "GEOMETRY", "The data TLB: ENTRIES,WAYS,PAGE, such as 64,4,4KiB",
                     levelSetter(Level::Tlb));
    arguments.option(
        "--rules", "NAME", "cachegrind (default), split (as Dinero IV) or cachelab",
        [this](const std::string& text) { m_rules = static_cast<Rules>(choiceArgument(text, rulesNames)); });
}

Processor ProcessorOptions::appliedTo(Processor base) const
{
    const std::vector<Level> named = m_named.presentLevels();
    if (m_preset)
        base.levels = m_preset->levels;
    else if (!named.empty() && named.front() != Level::Tlb)
        base.levels = {};
    if (m_named.levels[Level::L1])
        base.levels[Level::I1] = base.levels[Level::D1] = std::nullopt;
    for (const Level level : named)
        base.levels[level] = m_named.levels[level];
    base.rules = m_rules.value_or(base.rules);
    base.check();
    return base;
}

void ProcessorOptions::applyTo(View& view) const
{
    if (areGiven())
        chooseProcessor(view, appliedTo(processorOf(view)));
}

void ProcessorOptions::check(const TraceInfo& info) const
{
    if (areGiven())
        requireMemoryTrace(info);
}

void requireMemoryTrace(const TraceInfo& info)
{
    if (!info.isMemory())
        throw UsageError(fmt::format(
            "a processor's caches need a trace of memory addresses, and {} ({}) is none{}", info.name, info.reading,
            info.kind == TraceKind::Keys && info.hasAddresses ? "; if its numbers are addresses, add --block-size 64"
                                                              : ""));
}

} // namespace cachescope
