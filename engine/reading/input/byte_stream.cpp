#include "engine/reading/input/byte_stream.h"

#include <array>

namespace cachescope {

void PeekableStream::peekMore(std::size_t wanted)
{
    if (m_ended || peeked().size() >= wanted)
        return;
    try {
        std::array<char, 1U << 16U> piece; // NOLINT(*-member-init): read() fills it
        const auto count = m_inner->read(std::span(piece).first(std::min(piece.size(), wanted - peeked().size())));
        m_ended = !count;
        m_peeked.append(piece.data(), count.value_or(0));
    } catch (const BrokenStream& broken) {
        m_ended = true;
        m_breakage = broken.what();
    }
}

std::optional<std::size_t> PeekableStream::read(std::span<char> into)
{
    if (!peeked().empty()) {
        const std::size_t count = peeked().copy(into.data(), into.size());
        m_consumed += count;
        return count;
    }
    if (!m_breakage.empty())
        throw BrokenStream(m_breakage);
    return m_ended ? std::nullopt : m_inner->read(into);
}

} // namespace cachescope
