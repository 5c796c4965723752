#pragma once

#include "engine/core/progress.h"
#include "engine/reading/trace/access_builder.h"

#include <condition_variable>
#include <deque>
#include <mutex>

namespace cachescope {

struct ReadProgress
{
    const TraceCounts& counts;
    /// The time marks since the batch before.
    std::span<const TimeMark> timeMarks;
    /// Counted after decompression.
    Bytes bytesRead;
    std::optional<double> fraction;
};

/// Called for one batch at a time, in file order, from any thread. A quiet source gives empty batches.
using AccessSink = std::function<void(const AccessBatch&, const ReadProgress&)>;

/// Takes chunks through reading, parsing, building and the sink. Only parsing is out of order, so the result does not
/// depend on the number of threads. One thread does all building and another all of the sink's work: their large
/// tables would otherwise move between the cores' caches, which is slower than using one core. Whoever is free parses.
class ReadPipeline
{
public:
    struct Stages
    {
        ByteStream& stream;
        const SourceStream& source;
        const Reading& reading;
        std::optional<Bytes> blockSize;
        AccessBuilder& builder;
        const AccessSink& sink;
        /// If set, it sees each batch of records before the builder does.
        std::function<void(const RecordBatch&)> observer;
    };

    ReadPipeline(const Stages& stages, std::stop_token stop);

    void run();

    /// False if a stop request or the limit came first.
    bool reachedEnd() const { return m_reachedEnd && m_parsed.empty() && !m_wasInterrupted; }
    const std::string& breakage() const { return m_chunker.breakage(); }

private:
    using Lock = std::unique_lock<std::mutex>;

    struct Position
    {
        Bytes bytesRead;
        std::optional<double> fraction;
    };

    struct Input
    {
        Chunk chunk;
        RecordBatch records;
        Position position = {};
        bool isParsed = false;
    };

    struct Output
    {
        BuiltAccesses accesses;
        Position position;
    };

    void serve();
    void readAndParse(Lock& lock);
    void build(Lock& lock);
    void handOver(Lock& lock, Position position);
    void deliver(Lock& lock);
    bool isBuildingOver() const;

    Stages m_stages;
    std::stop_token m_stop;
    Chunker m_chunker;
    unsigned m_threads;
    std::uint64_t m_bytesRead = 0;
    BuiltAccesses m_building;

    std::mutex m_mutex;
    std::condition_variable m_changed;
    /// In file order, and not all parsed yet.
    std::deque<std::unique_ptr<Input>> m_parsed;
    std::deque<std::unique_ptr<Output>> m_built;
    std::vector<std::unique_ptr<Input>> m_spareInputs;
    std::vector<std::unique_ptr<Output>> m_spareOutputs;
    Progress m_progress{"Reading"};
    unsigned m_workers = 0;
    bool m_isReading = false;
    bool m_isDelivering = false;
    bool m_reachedEnd = false;
    bool m_reachedLimit = false;
    bool m_wasInterrupted = false;
    bool m_hasBuiltAll = false;
    bool m_hasFailed = false;
};

} // namespace cachescope
