#pragma once

#include <fmt/compile.h>

#include <array>

namespace cachescope {

/// Where the data of every memory workload start.
inline constexpr std::uint64_t heapStart = 0x10000000;

inline void writeAccess(std::string& out, char op, std::uint64_t offset)
{
    std::array<char, 32> line{};
    out.append(line.data(), fmt::format_to(line.data(), FMT_COMPILE(" {} {:x},8\n"), op, heapStart + offset));
}

} // namespace cachescope
