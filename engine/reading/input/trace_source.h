#pragma once

#include "engine/reading/input/byte_stream.h"

#include <functional>

namespace cachescope {

/// What makes a trace while it is being read, and keeps the only copy of it until that is saved. Any thread may ask.
class TraceProducer
{
public:
    virtual ~TraceProducer() = default;

    /// What the trace is called in a sentence, and the suffix of its file, with the dot.
    virtual std::string_view noun() const = 0;
    virtual std::string_view suffix() const = 0;

    virtual bool isRunning() const = 0;
    /// Copies the trace to a file. Throws WriteError.
    virtual void save(const std::string& path) const = 0;
    virtual bool isSaved() const = 0;
};

/// Writes all that is left of a stream to a file, which appears whole or not at all. Throws WriteError.
void saveStream(ByteStream& stream, const std::string& path);

/// Where a trace comes from.
struct TraceSource
{
    /// For titles and messages.
    std::string name;
    /// Empty unless the source is a file.
    std::string path;
    /// False for a pipe, whose bytes come only once.
    bool canReopen = true;
    std::function<std::unique_ptr<SourceStream>()> open;
    /// Null unless the trace is made while it is read.
    std::shared_ptr<const TraceProducer> producer = {};

    /// "-" is standard input.
    static TraceSource file(const std::string& path);
    /// A file that is still growing. It never ends by itself.
    static TraceSource followedFile(const std::string& path);
    static TraceSource text(std::string name, std::string content);
};

} // namespace cachescope
