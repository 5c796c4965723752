#pragma once

#include "engine/core/table_writer.h"
#include "engine/session/results/scene.h"

namespace cachescope {

/// The part of an axis that is in view, in the units of the data.
struct Interval
{
    double low = 0;
    double high = 0;

    bool operator==(const Interval&) const = default;
};

using Zoom = std::optional<Interval>;

bool isInView(Zoom zoom, std::uint64_t first, std::uint64_t last);

/// The numbers behind each chart and table, as CSV. Those of a chart are limited to what its zoom shows.
namespace csv {
std::string table(std::vector<std::string> columns, const std::function<void(TableWriter&)>& fill);

} // namespace csv

} // namespace cachescope
