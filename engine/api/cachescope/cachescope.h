#pragma once

// The engine's whole public interface. What is declared here keeps working in every later release.

#include <cstdint>
#include <memory>
#include <optional>
#include <stdexcept>
#include <string>
#include <string_view>
#include <vector>

namespace cachescope {

/// The names that TraceFile::misses() takes.
std::vector<std::string> policyNames();

/// Runs the code of a shared library written to <cachescope/policy.h>, and adds its policy to the list.
/// Gives the policy's name.
std::string loadPolicyPlugin(const std::string& path);

/// As the command line's options of the same names. Whatever is left empty is detected.
struct TraceFileOptions
{
    std::string format = {};
    std::string keyColumn = {};
    std::string sizeColumn = {};
    std::optional<std::uint64_t> blockSizeInBytes = {};
    std::optional<std::uint64_t> limitInRecords = {};
    bool strict = false;
};

struct MissCount
{
    /// In blocks or objects, or in bytes if sized objects were given a capacity in bytes.
    std::uint64_t capacity = 0;
    std::uint64_t accesses = 0;
    std::uint64_t misses = 0;
    /// 0 unless the trace has sized objects.
    std::uint64_t missedBytes = 0;
    double missRate = 0;
};

/// A trace, read once and kept for any number of questions, from any number of threads. All results are exact.
/// Bad input and bad arguments throw std::runtime_error with a message fit for users.
class TraceFile
{
public:
    explicit TraceFile(const std::string& path, const TraceFileOptions& options = {});

    std::string format() const;
    std::uint64_t accesses() const;
    std::uint64_t distinct() const;
    /// Skipped lines, a cut archive and the like.
    std::vector<std::string> warnings() const;

    /// `capacity` is spelled as on the command line: "4096", "32KiB" or "10%".
    MissCount misses(std::string_view policy, std::string_view capacity) const;
    /// Capacity 1 and each at which the count changes, for "lru" or "belady".
    std::vector<MissCount> curve(std::string_view policy) const;

private:
    struct Data;

    std::shared_ptr<const Data> m_data;
};

} // namespace cachescope
