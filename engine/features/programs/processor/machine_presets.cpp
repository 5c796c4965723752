#include "engine/features/programs/processor/machine_presets.h"

#include "engine/core/humanize.h"
#include "engine/core/text.h"

#include <fmt/format.h>

#include <unistd.h>

#include <fstream>

namespace cachescope {
namespace {

/// A cache as the system reports it. A figure that it does not know is 0.
struct ReportedCache
{
    Level level;
    std::uint64_t size;
    std::uint64_t ways;
    std::uint64_t line;

    bool operator==(const ReportedCache&) const = default;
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

struct ReportedCore
{
    std::vector<ReportedCache> caches;
    /// The kernel's rating, the highest frequency and the first cache's size. They only serve to compare cores.
    std::array<std::uint64_t, 3> strength{};
};

std::vector<ReportedCore> coresInSysfs(const std::filesystem::path& root)
{
    std::vector<ReportedCore> cores;
    for (int index = 0;; ++index) {
        const std::filesystem::path folder = root / fmt::format("sys/devices/system/cpu/cpu{}", index);
        if (std::error_code error; !std::filesystem::exists(folder, error))
            return cores;
        // A core that is offline has no caches.
        ReportedCore core{cachesInSysfs(folder / "cache")};
        if (core.caches.empty())
            continue;
        std::ifstream(folder / "cpu_capacity") >> core.strength[0];
        std::ifstream(folder / "cpufreq/cpuinfo_max_freq") >> core.strength[1];
        core.strength[2] = core.caches.front().size;
        cores.push_back(std::move(core));
    }
}

bool isVirtualMachine(const std::filesystem::path& root)
{
    std::ifstream description(root / "proc/cpuinfo");
    for (std::string line; std::getline(description, line);) {
        if (line.starts_with("flags"))
            return contains(line + ' ', " hypervisor ");
    }
    return false;
}

/// `largestLastLevel` is for a virtual machine, which is told of a whole cache that it shares with other guests.
std::optional<Preset> presetFrom(const std::vector<ReportedCache>& caches, Bytes largestLastLevel,
                                 const Processor& typical)
{
    Preset preset{"this", "This machine", {}};
    std::vector<std::string> guesses;
    for (const ReportedCache& cache : caches) {
        std::optional<Geometry>& geometry = preset.processor.levels[cache.level];
        if (cache.level == Level::LL && Bytes(cache.size) > largestLastLevel) {
            geometry = geometryIfWhole({cache.level, largestLastLevel.count(), 0, cache.line}, 16);
            guesses.push_back(
                fmt::format("this virtual machine's part of a shared LL of {}", shortBytes(Bytes(cache.size))));
            continue;
        }
        geometry = geometryIfWhole(cache, cache.ways);
        if (geometry || cache.size == 0)
            continue;
        geometry = geometryIfWhole(cache, cache.level == Level::LL ? 16 : 8);
        guesses.push_back(nameOf(cache.level) + (geometry ? "'s ways" : "'s absence"));
    }
    if (preset.processor.levels[Level::D1].has_value() == preset.processor.levels[Level::L1].has_value())
        return std::nullopt;
    preset.processor.levels[Level::Tlb] = typical.levels[Level::Tlb];
    preset.guesses = guesses.empty() ? "the TLB is a guess" : joined(guesses, ", ") + " and the TLB are guesses";
    return preset;
}

} // namespace

std::vector<Preset> machinePresets(const std::filesystem::path& root, const Processor& typical)
{
    constexpr std::uint64_t lastLevelOfGuest = 32U << 20U;
    constexpr std::uint64_t lastLevelOfEachCore = 4U << 20U;

    std::vector<ReportedCore> cores = coresInSysfs(root);
    std::ranges::stable_sort(cores, std::greater(), &ReportedCore::strength);
    const Bytes largestLastLevel(isVirtualMachine(root) ? std::max(lastLevelOfGuest, cores.size() * lastLevelOfEachCore)
                                                        : UINT64_MAX);
    const auto presetFor = [&](const std::vector<ReportedCache>& caches) {
        return presetFrom(caches, largestLastLevel, typical);
    };
    std::optional<Preset> fastest = cores.empty() ? std::nullopt : presetFor(cores.front().caches);
    if (!fastest)
        return {
            presetFor(cachesInLibrary()).value_or(Preset{"this", "This machine", typical, "every level is a guess"})};

    const auto other = std::find_if(cores.rbegin(), cores.rend(),
                                    [&](const ReportedCore& core) { return core.caches != cores.front().caches; });
    std::optional<Preset> slowest = other == cores.rend() ? std::nullopt : presetFor(other->caches);
    if (!slowest)
        return {*fastest};
    fastest->title = "This machine's fast cores";
    fastest->guesses = "these are the fast cores of two kinds, and " + fastest->guesses;
    slowest->name = "this-slow";
    slowest->title = "This machine's slow cores";
    return {*fastest, *slowest};
}

} // namespace cachescope
