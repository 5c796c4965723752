#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

namespace cachescope {

/// Checks a whole file for problems that no single chunk shows, from the messages that the tracing tool wrote among the
/// records.
class Audit
{
public:
    struct Totals
    {
        /// Entries that were parsed, whether or not they count.
        std::uint64_t entries = 0;
        /// The number of instruction fetches. Unknown if some were skipped.
        std::optional<std::uint64_t> fetches;
        bool isWholeFile = false;
    };

    virtual ~Audit() = default;

    /// Called for each message, in file order.
    virtual void hear(std::string_view message, std::uint64_t entriesBefore) = 0;
    virtual std::vector<std::string> warnings(const Totals& totals) const = 0;
    virtual std::vector<std::string> notes() const { return {}; }
};

} // namespace cachescope
