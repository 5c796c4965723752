#pragma once

#include "engine/features/programs/processor/latencies.h"

#include <span>

namespace cachescope {

struct Preset
{
    std::string name;
    std::string title;
    Processor processor;
    /// Which figures are guesses, as "the TLB is a guess". Empty if none is.
    std::string guesses = {};
    LoadLatencies latencies = {};
};

/// This machine's processor comes first.
std::span<const Preset> allPresets();
/// Throws UsageError, listing the names, if there is none.
const Preset& presetNamed(std::string_view name);
/// The first preset with this processor's levels, or null.
const Preset* presetOf(const Processor& processor);

} // namespace cachescope
