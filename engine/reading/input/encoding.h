#pragma once

#include "engine/reading/input/byte_stream.h"

namespace cachescope {

struct Encoding
{
    /// An iconv name for UTF-16 and UTF-32. Empty for UTF-8 and 8-bit code pages, whose keys compare as bytes.
    std::string wideName;
    std::size_t markLength = 0;
};

/// By the byte-order mark or, for UTF-16 without one, by where the zero bytes are.
Encoding encodingOf(std::string_view head);

std::unique_ptr<ByteStream> convertToUtf8(const std::string& wideName, std::unique_ptr<ByteStream> wide);

/// Tolerates a few stray control bytes, which are damage inside a text file.
bool looksLikeText(std::string_view head);

/// Turns CRLF and lone CR into LF in place, and gives the new length.
std::size_t normalizeLineEnds(std::span<char> text);

} // namespace cachescope
