#pragma once

#include "engine/features/programs/recording/symbols.h"

namespace cachescope {

/// A recorded program's source file, fit to be shown.
struct SourceText
{
    std::vector<std::string> lines;
    std::size_t longestLine = 0;
    /// Why there are no lines, or why they may not be those that were compiled. Empty if all is well.
    std::string remark;
};

/// Looks in the recording, then at the path that was compiled, then beside `tracePath`. There it tries the last
/// `parts` of the path, so as not to take a file for its namesake in another folder. It may wait for a disk.
SourceText readSource(const std::string& file, const Sources& sources, const std::string& tracePath,
                      std::size_t parts = 1);

} // namespace cachescope
