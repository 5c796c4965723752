#pragma once

#include <string>

namespace cachescope {

/// "std::vector<…>::push_back" for "void std::vector<int, std::allocator<int> >::push_back(int const&)". A name that
/// is none of C++ stays as it is.
std::string shortName(std::string_view name);

} // namespace cachescope
