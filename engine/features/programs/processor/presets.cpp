#include "engine/features/programs/processor/presets.h"

#include "engine/core/named_rows.h"

#include <fmt/format.h>

#include <unistd.h>

#include <fstream>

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

/// A cache as the system reports it. A figure that it does not know is 0.
struct ReportedCache
{
    Level level;
    std::uint64_t size;
    std::uint64_t ways;
    std::uint64_t line;
};

std::vector<ReportedCache> cachesInSysfs(const std::string& folder)
{
    std::vector<ReportedCache> caches;
    for (int index = 0;; ++index) {
        const auto wordIn = [&](std::string_view file) {
            std::string word;
            std::ifstream(fmt::format("{}/index{}/{}", folder, index, file)) >> word;
            return word;
        };
        const auto numberIn = [&](std::string_view file) { return parseBytes(wordIn(file)).value_or(Bytes()).count(); };
        const std::uint64_t depth = numberIn("level");
        const std::string type = wordIn("type");
        if (depth == 0)
            return caches;
        const Level first = type == "Data" ? Level::D1 : (type == "Instruction" ? Level::I1 : Level::L1);
        if (depth == 1 || (depth <= 3 && first != Level::I1))
            caches.push_back({depth == 1 ? first : (depth == 2 ? Level::L2 : Level::LL), numberIn("size"),
                              numberIn("ways_of_associativity"), numberIn("coherency_line_size")});
    }
}

std::vector<ReportedCache> cachesInLibrary()
{
    std::vector<ReportedCache> caches;
#ifdef _SC_LEVEL1_ICACHE_SIZE
    const auto value = [](int name) { return static_cast<std::uint64_t>(std::max(::sysconf(name), 0L)); };
    // The sysconf names of a level's ways and line size are the two after that of its size.
    for (const auto& [level, size] : {std::pair<Level, int>(Level::I1, _SC_LEVEL1_ICACHE_SIZE),
                                      {Level::D1, _SC_LEVEL1_DCACHE_SIZE},
                                      {Level::L2, _SC_LEVEL2_CACHE_SIZE},
                                      {Level::LL, _SC_LEVEL3_CACHE_SIZE}})
        caches.push_back({level, value(size), value(size + 1), value(size + 2)});
#endif
    return caches;
}

std::optional<Geometry> geometryIfWhole(const ReportedCache& cache, std::uint64_t ways)
{
    try {
        return Geometry::of(Bytes(cache.size), ways, Bytes(cache.line));
    } catch (const UsageError&) {
        return std::nullopt;
    }
}

Preset presetFrom(const std::vector<ReportedCache>& caches)
{
    Preset preset{"this", "This machine", {}};
    std::vector<std::string> guesses;
    for (const ReportedCache& cache : caches) {
        std::optional<Geometry>& geometry = preset.processor.levels[cache.level];
        geometry = geometryIfWhole(cache, cache.ways);
        if (geometry || cache.size == 0)
            continue;
        geometry = geometryIfWhole(cache, cache.level == Level::LL ? 16 : 8);
        guesses.push_back(nameOf(cache.level) + (geometry ? "'s ways" : "'s absence"));
    }
    preset.processor.levels[Level::Tlb] = typicalProcessor().levels[Level::Tlb];
    preset.guesses = guesses.empty() ? "the TLB is a guess" : joined(guesses, ", ") + " and the TLB are guesses";
    return preset;
}

} // namespace

Preset machinePreset(const std::string& cacheFolder)
{
    for (const std::vector<ReportedCache>& caches : {cachesInSysfs(cacheFolder), cachesInLibrary()}) {
        Preset preset = presetFrom(caches);
        if (preset.processor.levels[Level::D1].has_value() != preset.processor.levels[Level::L1].has_value())
            return preset;
    }
    return {"this", "This machine", typicalProcessor(), "every level is a guess"};
}

std::span<const Preset> allPresets()
{
    // The second level, the last level and memory, in nanoseconds.
    const auto taking = [](double second, double last, double memory) {
        return LoadLatencies{Nanoseconds(second), Nanoseconds(last), Nanoseconds(memory)};
    };
    static const std::vector<Preset> presets{
        machinePreset("/sys/devices/system/cpu/cpu0/cache"),
        {"skylake", "Intel Skylake (Core i7-6700)", typicalProcessor(), "", taking(3, 11, 65)},
        {"golden-cove", "Intel Golden Cove (Core i9-12900)",
         processorOf({"32KiB,8,64", "48KiB,12,64", "1280KiB,10,64", "30MiB,12,64", "96,6,4KiB"}), "",
         taking(3, 14, 80)},
        {"zen3", "AMD Zen 3", processorOf({"32KiB,8,64", "32KiB,8,64", "512KiB,8,64", "32MiB,16,64", "64,64,4KiB"}), "",
         taking(3, 11, 80)},
        {"zen5", "AMD Zen 5", processorOf({"32KiB,8,64", "48KiB,12,64", "1MiB,16,64", "32MiB,16,64", "96,96,4KiB"}), "",
         taking(3, 9, 80)},
        {"neoverse-n1", "Arm Neoverse N1 (Graviton2)",
         processorOf({"64KiB,4,64", "64KiB,4,64", "1MiB,8,64", "32MiB,16,64", "48,48,4KiB"}), "", taking(5, 30, 110)},
    };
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
