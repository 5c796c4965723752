#pragma once

#include "engine/input/byte_stream.h"

#include <functional>
#include <vector>

namespace cachescope {

/// Where a trace comes from.
struct TraceSource
{
    /// For titles and messages.
    std::string name;
    /// Empty unless the source is a file.
    std::string path;
    /// False for a pipe, whose bytes come only once, and for a program, which would run again.
    bool canReopen = true;
    std::function<std::unique_ptr<SourceStream>()> open;

    /// "-" is standard input.
    static TraceSource file(const std::string& path);
    /// A file that is still growing. It never ends by itself.
    static TraceSource followedFile(const std::string& path);
    static TraceSource text(std::string name, std::string content);
    static TraceSource program(const std::vector<std::string>& command);
};

} // namespace cachescope
