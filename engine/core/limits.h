#pragma once

#include <cstddef>
#include <cstdint>

namespace cachescope::limits {

inline constexpr std::size_t keyLength = 65'536;
inline constexpr std::size_t lineLength = 262'144;
inline constexpr std::uint64_t blocksPerRecord = 1U << 22U;
inline constexpr std::uint64_t repeatsPerRecord = 1U << 24U;
inline constexpr std::uint64_t blockSize = 1ULL << 40U;
inline constexpr std::uint64_t objectSize = 1ULL << 44U;
inline constexpr std::uint64_t distinctKeys = 2'000'000'000;
/// Positions in a trace that is kept whole are 32-bit. Streaming has no such limit, and sampling keeps fewer accesses.
inline constexpr std::uint64_t storedAccesses = 4'000'000'000;

} // namespace cachescope::limits
