#pragma once

#include "engine/core/units.h"
#include "engine/reading/input/trace_source.h"

namespace cachescope {

/// Each workload uses some of these settings, and has its own default for whatever is left empty.
struct WorkloadSettings
{
    std::optional<std::uint64_t> accesses = {};
    /// Elements of the loop's array, or keys to draw from.
    std::optional<std::uint64_t> keys = {};
    std::optional<Bytes> stride = {};
    /// Rows of each square matrix, and of a tile.
    std::optional<std::uint64_t> size = {};
    std::optional<std::uint64_t> tile = {};
    /// The Zipf exponent.
    std::optional<double> skew = {};
    std::uint64_t seed = 1;
};

/// Writes a trace, a piece at a time.
class Generator
{
public:
    virtual ~Generator() = default;

    virtual std::uint64_t length() const = 0;
    /// Appends the accesses from `first` on. Calls come in order.
    virtual void write(std::uint64_t first, std::uint64_t count, std::string& out) = 0;
};

struct Workload
{
    std::string_view name;
    std::string_view title;
    /// What the workload does and what to look for.
    std::string_view description;
    std::unique_ptr<Generator> (*make)(const WorkloadSettings&);
    /// The tab that shows best what the workload is about, if that is not the Overview.
    std::string_view tab = {};

    /// Throws UsageError if a setting is out of range.
    TraceSource source(const WorkloadSettings& settings = {}) const;
};

std::span<const Workload> allWorkloads();
/// Throws UsageError, listing the names, if there is none.
const Workload& workloadNamed(std::string_view name);

namespace workloads {
std::unique_ptr<Generator> stridedLoop(const WorkloadSettings& settings);
std::unique_ptr<Generator> zipf(const WorkloadSettings& settings);
std::unique_ptr<Generator> zipfWithScans(const WorkloadSettings& settings);
std::unique_ptr<Generator> changingPhases(const WorkloadSettings& settings);
} // namespace workloads

} // namespace cachescope
