#pragma once

#include <string>

namespace cachescope {

/// The C++ name that a symbol stands for. A symbol stays as it is if it is none of C++, or if its name could be too
/// long to spell out.
std::string demangled(const std::string& symbol);

} // namespace cachescope
