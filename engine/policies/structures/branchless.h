// Tests and choices that must not become branches, for where the CPU cannot foresee the outcome.
#pragma once

#include <cstdint>

namespace cachescope::branchless {

/// Hides a value's origin from the optimizer, so that it cannot turn the arithmetic back into a branch.
inline std::uint32_t opaque(std::uint32_t value)
{
    asm("" : "+r"(value));
    return value;
}

/// A mask of all ones if `condition` holds, else zero.
inline std::uint64_t allIf(bool condition)
{
    return 0 - static_cast<std::uint64_t>(condition);
}

inline bool both(bool one, bool other)
{
    return (static_cast<std::uint32_t>(one) & static_cast<std::uint32_t>(other)) != 0;
}

inline bool either(bool one, bool other)
{
    return opaque(static_cast<std::uint32_t>(one) | static_cast<std::uint32_t>(other)) != 0;
}

inline std::uint32_t choose(bool condition, std::uint32_t ifSo, std::uint32_t otherwise)
{
    return otherwise ^ ((ifSo ^ otherwise) & opaque(static_cast<std::uint32_t>(allIf(condition))));
}

} // namespace cachescope::branchless
