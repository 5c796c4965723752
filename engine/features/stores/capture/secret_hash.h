#pragma once

#include <array>
#include <cstdint>
#include <string_view>

namespace cachescope {

/// SipHash-2-4 (Aumasson and Bernstein, 2012). Without its key, a hash cannot be matched with a guess of the text.
class SecretHash
{
public:
    /// With a random key, which nothing gives out.
    SecretHash();
    explicit SecretHash(std::array<std::uint64_t, 2> key)
        : m_key(key)
    {
    }

    std::uint64_t operator()(std::string_view text) const;

private:
    std::array<std::uint64_t, 2> m_key{};
};

} // namespace cachescope
