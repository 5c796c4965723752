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
    /// `range` is the part in view, and `extent` the whole of the data.
    Interval range{0, 1};
    Interval extent{0, 1};
    /// A tick that stands apart at the high end, such as "first use". Ordinary ticks stop at `lastOrdinary`.
    std::optional<Tick> specialTick;
    double lastOrdinary = HUGE_VAL;
    /// If set, values are record numbers and labels are their clock times.
    std::shared_ptr<const TimeIndex> times;
    ClockKind clock = ClockKind::None;

    /// If not empty, the axis shows categories, and value i is labelled `names[i]`.
    QStringList names;

    /// Sets `extent` to `whole`, and `range` to the part of it that `zoom` overlaps, or to all of it.
    void cover(Interval whole, Zoom zoom = {});

    /// 0 at the low end of the range and 1 at the high end.
    double fractionOf(double value) const;
    double valueAt(double fraction) const;
    /// The range between two fractions, kept inside the extent; nothing if that is all of it.
    Zoom zoomTo(double fromFraction, double toFraction) const;

    /// Round ticks for the range: up to about `most` of them.
    std::vector<Tick> ticks(int most) const;
    QString label(double value, int digits = 3) const;

    bool operator==(const Axis&) const = default;
};

/// From 0 to a round number at or above `highest`; on a log scale, from a round number below `lowestPositive`.
void coverValues(Axis& axis, bool logarithmic, double lowestPositive, double highest);

} // namespace cachescope
