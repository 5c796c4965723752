#pragma once

#include "engine/input/byte_stream.h"

#include <vector>

namespace cachescope {

/// Runs a command under valgrind's lackey tool and gives its trace. Destroying the stream ends the program.
std::unique_ptr<SourceStream> recordProgram(const std::vector<std::string>& command);

} // namespace cachescope
