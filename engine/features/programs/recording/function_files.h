#pragma once

#include "engine/features/programs/recording/symbols.h"

namespace cachescope {

class Definitions;

/// By image and by step: the source file that defines the step's function, which tells apart static functions of one
/// name. For a function with no lines it is the first instruction, as "gzip+0x4a10"; with no symbol, the empty text.
using FunctionFiles = std::vector<std::vector<TextId>>;

/// A recording has only each instruction's line, which may be inlined from any file. So this works out which
/// instructions form one function from their addresses.
FunctionFiles functionFilesOf(const Definitions& definitions);

} // namespace cachescope
