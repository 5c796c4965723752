#pragma once

#include "engine/features/programs/processor/processor.h"

#include <span>

namespace cachescope {

struct Preset
{
    std::string name;
    std::string title;
    Processor processor;
    /// What had to be guessed, or nothing.
    std::string guesses = {};
};

/// This machine's processor comes first.
std::span<const Preset> allPresets();
/// Throws UsageError, listing the names, if there is none.
const Preset& presetNamed(std::string_view name);
/// The first with these levels, or null.
const Preset* presetOf(const Processor& processor);

/// From a folder laid out as sysfs's cpu0/cache. If that has nothing, from what the C library knows.
Preset machinePreset(const std::string& cacheFolder);

} // namespace cachescope
