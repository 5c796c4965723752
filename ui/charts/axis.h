#pragma once

#include "engine/session/results/csv_table.h"

#include <QStringList>

namespace cachescope {

struct Tick
{
    double value = 0;
    QString label;

    bool operator==(const Tick&) const = default;
};

/// Maps data to a place along one side of a plot, and chooses round ticks for it.
struct Axis
{
    /// LogFromZero gives the values from 0 to 1 the room of one octave.
    enum class Scale : std::uint8_t { Linear, Log, LogFromZero };
    enum class Format : std::uint8_t { Count, Bytes, Share, Milliseconds };

    QString title;
    Scale scale = Scale::Linear;
    Format format = Format::Count;
    /// For Format::Bytes: how many bytes one unit of the data is.
    double unitSize = 1;
    /// What is in view, and all that there is.
    Interval range{0, 1};
    Interval extent{0, 1};
    /// Stands apart at the high end; ordinary ticks stop at `lastOrdinary`.
    std::optional<Tick> specialTick;
    double lastOrdinary = HUGE_VAL;
    /// If set, values are record numbers and labels are their clock times.
    std::shared_ptr<const TimeIndex> times;
    ClockKind clock = ClockKind::None;

    /// If there are any, value i is the i-th of these.
    QStringList names;

    /// Sets both ranges; a zoom counts as far as it overlaps `whole`.
    void cover(Interval whole, Zoom zoom = {});

    /// 0 at the low end of the range and 1 at the high end.
    double fractionOf(double value) const;
    double valueAt(double fraction) const;
    /// The range between two fractions, kept inside the extent; nothing if that is all of it.
    Zoom zoomTo(double fromFraction, double toFraction) const;

    /// About `most` at the most.
    std::vector<Tick> ticks(int most) const;
    QString label(double value, int digits = 3) const;

    bool operator==(const Axis&) const = default;
};

/// From 0 to a round number at or above `highest`; on a log scale, from a round number below `lowestPositive`.
void coverValues(Axis& axis, bool logarithmic, double lowestPositive, double highest);

} // namespace cachescope
