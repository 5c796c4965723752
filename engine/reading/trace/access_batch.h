#pragma once

#include "engine/reading/trace/command_log.h"

#include <span>

namespace cachescope {

/// A run of consecutive accesses, from a file being read or from a stored trace.
struct AccessBatch
{
    static constexpr std::size_t capacity = 1U << 16U;

    std::span<const KeyId> ids;
    /// The number of each access's record.
    std::span<const std::uint64_t> records;
    /// The size that each access gave for its object; empty unless objects are sized.
    std::span<const std::uint64_t> sizes;
    /// Accesses before this index belong to the warm-up.
    std::size_t countFrom = 0;
    /// Every id so far is below this.
    std::size_t keyCount = 0;
    /// Only while a trace is being read as commands. `sizes` is then empty.
    CommandBatch commands = {};
};

} // namespace cachescope
