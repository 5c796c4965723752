#pragma once

#include "ui/charts/axis.h"

namespace cachescope {

/// Round times, each at the record where the trace reaches it. Busy periods are therefore wide, and quiet ones narrow.
std::vector<Tick> clockTicks(const TimeIndex& times, ClockKind clock, Interval records, int most);

QString clockAxisTitle(const TimeIndex& times, ClockKind clock);
/// The full time of one record, for a read-out.
QString clockText(const TimeIndex& times, ClockKind clock, double record);

} // namespace cachescope
