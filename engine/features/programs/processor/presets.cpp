#include "engine/features/programs/processor/presets.h"

#include "engine/core/named_rows.h"
#include "engine/features/programs/processor/machine_presets.h"

namespace cachescope {
namespace {

/// I1, D1, L2, LL and the first data TLB.
Processor processorOf(const std::array<std::string_view, 5>& spellings)
{
    Processor processor;
    const std::string_view* spelling = spellings.data();
    for (const Level level : {Level::I1, Level::D1, Level::L2, Level::LL, Level::Tlb})
        processor.levels[level] = Geometry::parse(*spelling++, level);
    return processor;
}

Processor typicalProcessor()
{
    return processorOf({"32KiB,8,64", "32KiB,8,64", "256KiB,4,64", "8MiB,16,64", "64,4,4KiB"});
}

} // namespace

std::span<const Preset> allPresets()
{
    // The second level, the last level and memory, in nanoseconds.
    const auto taking = [](double second, double last, double memory) {
        return LoadLatencies{Nanoseconds(second), Nanoseconds(last), Nanoseconds(memory)};
    };
    const auto others = [&] {
        return std::vector<Preset>{
            {"skylake", "Intel Skylake (Core i7-6700)", typicalProcessor(), "", taking(3, 11, 65)},
            {"golden-cove", "Intel Golden Cove (Core i9-12900)",
             processorOf({"32KiB,8,64", "48KiB,12,64", "1280KiB,10,64", "30MiB,12,64", "96,6,4KiB"}), "",
             taking(3, 14, 80)},
            {"zen3", "AMD Zen 3", processorOf({"32KiB,8,64", "32KiB,8,64", "512KiB,8,64", "32MiB,16,64", "64,64,4KiB"}),
             "", taking(3, 11, 80)},
            {"zen5", "AMD Zen 5", processorOf({"32KiB,8,64", "48KiB,12,64", "1MiB,16,64", "32MiB,16,64", "96,96,4KiB"}),
             "", taking(3, 9, 80)},
            {"neoverse-n1", "Arm Neoverse N1 (Graviton2)",
             processorOf({"64KiB,4,64", "64KiB,4,64", "1MiB,8,64", "32MiB,16,64", "48,48,4KiB"}), "",
             taking(5, 30, 110)},
        };
    };
    static const std::vector<Preset> presets = [&] {
        std::vector<Preset> all = machinePresets("/", typicalProcessor());
        std::ranges::move(others(), std::back_inserter(all));
        return all;
    }();
    return presets;
}

const Preset& presetNamed(std::string_view name)
{
    return rowNamed(allPresets(), name, "processor");
}

const Preset* presetOf(const Processor& processor)
{
    const auto presets = allPresets();
    const auto found = std::find_if(presets.begin(), presets.end(),
                                    [&](const Preset& preset) { return preset.processor.levels == processor.levels; });
    return found == presets.end() ? nullptr : &*found;
}

LoadLatencies latenciesOf(const Processor& processor)
{
    const Preset* preset = presetOf(processor);
    return preset ? preset->latencies : LoadLatencies();
}

} // namespace cachescope
