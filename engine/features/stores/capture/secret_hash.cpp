#include "engine/features/stores/capture/secret_hash.h"

#include <bit>
#include <random>

namespace cachescope {

SecretHash::SecretHash()
{
    std::random_device entropy;
    for (std::uint64_t& half : m_key)
        half = std::uniform_int_distribution<std::uint64_t>()(entropy);
}

std::uint64_t SecretHash::operator()(std::string_view text) const
{
    std::uint64_t a = m_key[0] ^ 0x736f6d6570736575U;
    std::uint64_t b = m_key[1] ^ 0x646f72616e646f6dU;
    std::uint64_t c = m_key[0] ^ 0x6c7967656e657261U;
    std::uint64_t d = m_key[1] ^ 0x7465646279746573U;
    const auto mix = [&](int rounds) {
        for (int round = 0; round < rounds; ++round) {
            a += b;
            c += d;
            b = std::rotl(b, 13) ^ a;
            d = std::rotl(d, 16) ^ c;
            a = std::rotl(a, 32) + d;
            c += b;
            b = std::rotl(b, 17) ^ c;
            d = std::rotl(d, 21) ^ a;
            c = std::rotl(c, 32);
        }
    };
    for (std::size_t at = 0; at <= text.size(); at += sizeof(std::uint64_t)) {
        std::uint64_t word = 0;
        // The last word has what is left of the text, and its length in the top byte.
        if (text.copy(reinterpret_cast<char*>(&word), sizeof word, at) < sizeof word)
            word |= std::uint64_t{text.size()} << 56U;
        d ^= word;
        mix(2);
        a ^= word;
    }
    c ^= 0xffU;
    mix(4);
    return a ^ b ^ c ^ d;
}

} // namespace cachescope
