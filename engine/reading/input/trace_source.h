#pragma once

#include "engine/reading/input/byte_stream.h"

#include <functional>

namespace cachescope {

class ProgramRun;

/// Where a trace comes from.
struct TraceSource
{
    /// For titles and messages.
    std::string name;
    /// Empty unless the source is a file.
    std::string path;
    /// False for a pipe, whose bytes come only once.
    bool canReopen = true;
    std::function<std::unique_ptr<SourceStream>()> open;
    /// Set for a program that is being recorded, or has been.
    std::shared_ptr<const ProgramRun> run = {};

    /// "-" is standard input.
    static TraceSource file(const std::string& path);
    /// A file that is still growing. It never ends by itself.
    static TraceSource followedFile(const std::string& path);
    static TraceSource text(std::string name, std::string content);
};

} // namespace cachescope
