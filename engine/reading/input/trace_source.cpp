#include "engine/reading/input/trace_source.h"

#include "engine/core/atomic_file.h"
#include "engine/core/text.h"
#include "engine/reading/input/file_stream.h"

#include <filesystem>

namespace cachescope {
namespace {

class TextStream : public SourceStream
{
public:
    explicit TextStream(std::shared_ptr<const std::string> text)
        : m_text(std::move(text))
    {
    }

    std::optional<std::size_t> read(std::span<char> into) override
    {
        if (m_position == m_text->size())
            return std::nullopt;
        const std::size_t count = m_text->copy(into.data(), into.size(), m_position);
        m_position += count;
        return count;
    }

    std::optional<double> fractionRead() const override
    {
        return m_text->empty() ? 1 : static_cast<double>(m_position) / static_cast<double>(m_text->size());
    }

    bool isRepeatable() const override { return true; }

private:
    std::shared_ptr<const std::string> m_text;
    std::size_t m_position = 0;
};

TraceSource fileSource(const std::string& path, FileStream::AtEnd atEnd)
{
    const auto open = [path, atEnd]() -> std::unique_ptr<SourceStream> { return FileStream::open(path, atEnd); };
    if (path == "-")
        return {"standard input", "", false, open};
    std::error_code ignored;
    const std::string name = std::filesystem::path(path).filename();
    return {printable(name.empty() ? path : name), path, !std::filesystem::is_other(path, ignored), open};
}

} // namespace

void saveStream(ByteStream& stream, const std::string& path)
{
    AtomicFile file(path);
    std::vector<char> buffer(1U << 20U);
    while (const auto count = stream.read(buffer))
        file.write({buffer.data(), *count});
    file.commit();
}

TraceSource TraceSource::file(const std::string& path)
{
    return fileSource(path, FileStream::AtEnd::Finish);
}

TraceSource TraceSource::followedFile(const std::string& path)
{
    return fileSource(path, FileStream::AtEnd::WaitForMore);
}

TraceSource TraceSource::text(std::string name, std::string content)
{
    auto shared = std::make_shared<const std::string>(std::move(content));
    return {std::move(name), "", true, [shared] { return std::make_unique<TextStream>(shared); }};
}

} // namespace cachescope
