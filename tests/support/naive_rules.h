#pragma once

#include <cstdint>
#include <functional>

namespace cachescope::naive {

using Key = std::uint64_t;

/// A running naive cache.
struct Rules
{
    /// Accesses the key at that position of the trace. True on a hit.
    std::function<bool(std::size_t)> access;
    std::function<bool(Key)> has;
    std::function<void(Key)> remove;
};

} // namespace cachescope::naive
