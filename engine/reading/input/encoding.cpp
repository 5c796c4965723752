#include "engine/reading/input/encoding.h"

#include <iconv.h>

#include <algorithm>
#include <array>
#include <cstring>
#include <vector>

namespace cachescope {
namespace {

using namespace std::string_view_literals;

bool isControl(char c)
{
    const auto byte = static_cast<unsigned char>(c);
    return byte < 0x20 && (byte < '\t' || byte > '\r') && byte != 0x1b && byte != 0x1a;
}

/// Whether the bytes at `offset`, `offset` + 2… are text and those between them nearly all zero.
bool isBareUtf16(std::string_view head, std::size_t offset)
{
    std::size_t narrow = 0;
    const std::size_t pairs = head.size() / 2;
    for (std::size_t i = 0; i < pairs; ++i) {
        if (head[2 * i + 1 - offset] != 0)
            continue;
        if (isControl(head[2 * i + offset]))
            return false;
        ++narrow;
    }
    return pairs >= 2 && narrow * 3 >= pairs * 2;
}

class ConvertingStream : public ByteStream
{
public:
    ConvertingStream(std::string wideName, std::unique_ptr<ByteStream> wide)
        : m_name(std::move(wideName))
        , m_wide(std::move(wide))
        , m_converter(::iconv_open("UTF-8", m_name.c_str()))
    {
        if (reinterpret_cast<std::intptr_t>(m_converter) == -1)
            throw InputError("is " + m_name + " text, which this system cannot convert");
    }
    ConvertingStream(const ConvertingStream&) = delete;
    ConvertingStream& operator=(const ConvertingStream&) = delete;
    ~ConvertingStream() override { ::iconv_close(m_converter); }

    std::optional<std::size_t> read(std::span<char> into) override
    {
        if (m_ready.empty() && !convertMore())
            return std::nullopt;
        const std::size_t count = m_ready.copy(into.data(), into.size());
        m_ready.remove_prefix(count);
        return count;
    }

private:
    bool convertMore()
    {
        if (m_invalid)
            throw BrokenStream("the " + m_name + " text is damaged: it holds a code that is no character");
        const auto count = m_wide->read(std::span(m_input).subspan(m_held));
        if (!count && m_held > 0)
            throw BrokenStream("the " + m_name + " text is cut off inside a character");
        if (!count)
            return false;
        m_held += *count;
        char* in = m_input.data();
        char* out = m_output.data();
        std::size_t room = m_output.size();
        m_invalid = ::iconv(m_converter, &in, &m_held, &out, &room) == SIZE_MAX && errno == EILSEQ;
        std::memmove(m_input.data(), in, m_held);
        m_ready = {m_output.data(), m_output.size() - room};
        return true;
    }

    std::string m_name;
    std::unique_ptr<ByteStream> m_wide;
    iconv_t m_converter;
    std::vector<char> m_input = std::vector<char>(1U << 16U);
    std::vector<char> m_output = std::vector<char>(1U << 17U);
    std::size_t m_held = 0;
    std::string_view m_ready;
    bool m_invalid = false;
};

} // namespace

Encoding encodingOf(std::string_view head)
{
    constexpr std::array<std::pair<std::string_view, const char*>, 5> marks{{{"\xef\xbb\xbf"sv, ""},
                                                                             {"\xff\xfe\0\0"sv, "UTF-32LE"},
                                                                             {"\0\0\xfe\xff"sv, "UTF-32BE"},
                                                                             {"\xff\xfe"sv, "UTF-16LE"},
                                                                             {"\xfe\xff"sv, "UTF-16BE"}}};
    for (const auto& [mark, name] : marks) {
        if (head.starts_with(mark))
            return {name, mark.size()};
    }
    if (isBareUtf16(head, 0))
        return {"UTF-16LE", 0};
    if (isBareUtf16(head, 1))
        return {"UTF-16BE", 0};
    return {};
}

std::unique_ptr<ByteStream> convertToUtf8(const std::string& wideName, std::unique_ptr<ByteStream> wide)
{
    return std::make_unique<ConvertingStream>(wideName, std::move(wide));
}

bool looksLikeText(std::string_view head)
{
    // A crash can leave a block of zeros in a text log, so a run of control bytes counts as one.
    std::size_t runs = 0;
    std::size_t controls = 0;
    for (std::size_t i = 0; i < head.size(); ++i) {
        if (isControl(head[i])) {
            ++controls;
            runs += i == 0 || !isControl(head[i - 1]) ? 1 : 0;
        }
    }
    return runs * 50 <= head.size() && controls * 2 <= head.size();
}

std::size_t normalizeLineEnds(std::span<char> text)
{
    const std::size_t first = std::string_view(text.data(), text.size()).find('\r');
    if (first == std::string_view::npos)
        return text.size();
    std::size_t kept = first;
    bool afterReturn = false;
    for (const char c : text.subspan(first)) {
        text[kept] = c == '\r' ? '\n' : c;
        kept += afterReturn && c == '\n' ? 0 : 1;
        afterReturn = c == '\r';
    }
    return kept;
}

} // namespace cachescope
