#pragma once

#include "engine/reading/input/byte_stream.h"

namespace cachescope {

/// "gzip", "xz", "zstd", "lz4" or "bzip2" by the first bytes, or empty.
std::string_view compressionOf(std::string_view head);

/// Delivers every byte that can be decoded before it reports a cut or damaged archive.
std::unique_ptr<ByteStream> decompress(std::string_view compression, std::unique_ptr<ByteStream> packed);

} // namespace cachescope
