#include "engine/session/results/csv_table.h"

namespace cachescope {

std::string csv::table(std::vector<std::string> columns, const std::function<void(TableWriter&)>& fill)
{
    std::string text;
    TableWriter writer(std::move(columns), TableStyle::Csv, [&](std::string_view piece) { text += piece; });
    fill(writer);
    writer.finish();
    return text;
}

bool isInView(Zoom zoom, std::uint64_t first, std::uint64_t last)
{
    return !zoom || (static_cast<double>(last) >= zoom->low && static_cast<double>(first) <= zoom->high);
}

} // namespace cachescope
