#pragma once

#include "engine/core/descriptor.h"
#include "engine/reading/input/byte_stream.h"

namespace cachescope {

/// A file, a pipe or a terminal.
class FileStream : public SourceStream
{
public:
    enum class AtEnd : std::uint8_t { Finish, WaitForMore };

    explicit FileStream(Descriptor file, AtEnd atEnd = AtEnd::Finish);
    /// "-" is standard input. Never blocks, not even on a pipe with no writer yet.
    static std::unique_ptr<FileStream> open(const std::string& path, AtEnd atEnd);

    std::optional<std::size_t> read(std::span<char> into) override;
    std::optional<double> fractionRead() const override;
    bool isRepeatable() const override { return m_size && m_hasPath; }
    Descriptor shareFile() const override { return m_regular && m_hasPath ? m_file.duplicate() : Descriptor(); }

private:
    void waitForGrowth() const;

    Descriptor m_file;
    bool m_regular = false;
    bool m_follow = false;
    bool m_hasPath = false;
    std::optional<std::uint64_t> m_size;
    std::uint64_t m_position = 0;
};

} // namespace cachescope
