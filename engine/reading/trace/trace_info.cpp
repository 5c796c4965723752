#include "engine/reading/trace/trace_info.h"

#include "engine/reading/formats/detection/registry.h"

#include <algorithm>

namespace cachescope {

std::string_view TraceInfo::server() const
{
    // A saved analysis may name a format that this release lacks.
    const auto found = std::ranges::find(allFormats(), format, &Format::name);
    return found == allFormats().end() ? "" : found->server;
}

} // namespace cachescope
