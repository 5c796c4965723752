#pragma once

#include <cstdint>
#include <optional>
#include <vector>

namespace cachescope {

struct TimeMark
{
    std::uint64_t record = 0;
    double seconds = 0;
};

/// Clock time at about every thousandth part of a trace, for labelling an axis of record numbers.
class TimeIndex
{
public:
    /// Logs are slightly out of order; the index keeps the latest time seen, so that it never runs backwards.
    void add(TimeMark mark);
    const std::vector<TimeMark>& marks() const { return m_marks; }

    std::optional<double> timeAt(double record) const;
    /// The record of the first mark at or after the given time.
    std::optional<double> recordAt(double seconds) const;

private:
    std::vector<TimeMark> m_marks;
};

} // namespace cachescope
