#pragma once

#include "engine/features/programs/processor/presets.h"

#include <filesystem>

namespace cachescope {

/// This machine's caches, from the sys and proc folders under `root`, or failing that from sysconf(). A processor with
/// two kinds of core has a second preset, for the slower kind. What cannot be read is taken from `typical`.
std::vector<Preset> machinePresets(const std::filesystem::path& root, const Processor& typical);

} // namespace cachescope
