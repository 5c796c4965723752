#pragma once

#include "engine/formats/probes.h"

#include <span>

namespace cachescope {

struct Format
{
    /// For --format.
    std::string_view name;
    std::string_view title;
    bool isBinary;
    Probe probe;
};

/// In the order in which they are tried: the most distinctive first.
std::span<const Format> allFormats();
/// Throws UsageError, listing the names, if there is no such format.
const Format& formatNamed(std::string_view name);

struct Detection
{
    const Format* format = nullptr;
    Reading reading;
};

/// Throws AmbiguousInput if options would help, and InputError if the content is no trace at all.
Detection detectFormat(const Sample& sample, const ReadOptions& options);

} // namespace cachescope
