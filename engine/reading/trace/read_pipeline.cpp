#include "engine/reading/trace/read_pipeline.h"

#include "engine/core/parallel.h"
#include "engine/core/progress.h"
#include "engine/core/resources.h"

namespace cachescope {
namespace {

/// Beyond this, the ordered stages are the limit and further threads would only wait.
constexpr unsigned mostUsefulThreads = 12;
constexpr std::size_t mostWaitingBatches = 8;

/// Runs `step` without the lock, and holds it again afterwards, even after an exception.
template <typename Step>
void unlocked(std::unique_lock<std::mutex>& lock, const Step& step)
{
    lock.unlock();
    try {
        step();
    } catch (...) {
        lock.lock();
        throw;
    }
    lock.lock();
}

/// Takes the spare buffer that was used last, since it is the likeliest to be in the CPU's cache.
template <typename T, typename Make>
std::unique_ptr<T> takeSpare(std::vector<std::unique_ptr<T>>& spares, const Make& make)
{
    if (spares.empty())
        return std::make_unique<T>(make());
    std::unique_ptr<T> spare = std::move(spares.back());
    spares.pop_back();
    return spare;
}

} // namespace

ReadPipeline::ReadPipeline(const Stages& stages, std::stop_token stop)
    : m_stages(stages)
    , m_stop(std::move(stop))
    , m_chunker(stages.stream, stages.reading.framing)
    , m_threads(std::min(resources::threads(), mostUsefulThreads))
{
}

void ReadPipeline::run()
{
    runOnThreads(m_threads, [this] {
        try {
            serve();
        } catch (...) {
            const Lock lock(m_mutex);
            m_hasFailed = true;
            m_changed.notify_all();
            throw;
        }
    });
}

bool ReadPipeline::isBuildingOver() const
{
    return m_reachedLimit || m_wasInterrupted
           || (m_parsed.empty() && !m_isReading && (m_reachedEnd || m_stop.stop_requested()));
}

void ReadPipeline::serve()
{
    Lock lock(m_mutex);
    const unsigned role = m_workers++;
    LongStep step;
    while (!m_hasFailed && !(m_hasBuiltAll && (m_built.empty() || role > 1))) {
        step.report(m_progress);
        const bool builds = role == 0 && !m_hasBuiltAll;
        const bool delivers = role == std::min(m_workers - 1, 1U);
        if (delivers && !m_built.empty() && !m_isDelivering) {
            deliver(lock);
        } else if (builds && isBuildingOver()) {
            m_hasBuiltAll = true;
            m_changed.notify_all();
        } else if (builds && !m_parsed.empty() && m_parsed.front()->isParsed && m_built.size() < mostWaitingBatches) {
            build(lock);
        } else if (!m_isReading && !m_reachedEnd && !m_hasBuiltAll && !m_stop.stop_requested()
                   && m_parsed.size() < 2 * std::size_t{m_threads}) {
            readAndParse(lock);
        } else {
            // A stop request comes with no notice.
            m_changed.wait_for(lock, readPatience);
        }
    }
}

void ReadPipeline::readAndParse(Lock& lock)
{
    std::unique_ptr<Input> spare = takeSpare(m_spareInputs, [this] {
        return Input{Chunk(), RecordBatch(m_stages.blockSize, m_stages.builder.wantsCommands())};
    });
    Input& input = *spare;
    bool hasChunk = false;
    m_isReading = true;
    unlocked(lock, [&] {
        hasChunk = m_chunker.next(input.chunk);
        m_bytesRead += hasChunk ? input.chunk.bytes().size() : 0;
        input.position = {Bytes(m_bytesRead), m_stages.source.fractionRead()};
    });
    m_isReading = false;
    m_progress.fraction = input.position.fraction;
    m_reachedEnd = !hasChunk;
    m_changed.notify_all();
    if (!hasChunk)
        return;

    input.isParsed = false;
    m_parsed.push_back(std::move(spare));
    unlocked(lock, [&] {
        input.records.clear();
        if (input.chunk.followsOverlongLine())
            input.records.addDamage(Fault::LineTooLong);
        if (m_stages.reading.framing.kind != Framing::Kind::Binary)
            input.chunk.normalizeText();
        m_stages.reading.parse(input.chunk, input.records);
    });
    input.isParsed = true;
    m_changed.notify_all();
}

void ReadPipeline::build(Lock& lock)
{
    const Input& input = *m_parsed.front();
    // A few huge records can give more accesses than all the rest of the file.
    const auto handOverPart = [&] {
        Lock inner(m_mutex);
        handOver(inner, input.position);
        while (!m_hasFailed && m_built.size() >= mostWaitingBatches) {
            if (m_workers == 1 && !m_isDelivering)
                deliver(inner);
            else
                m_changed.wait(inner);
        }
        if (m_hasFailed || m_stop.stop_requested())
            throw Cancelled();
    };
    try {
        unlocked(lock, [&] {
            if (m_stages.observer)
                m_stages.observer(input.records);
            m_stages.builder.add(input.records, m_building, handOverPart);
        });
    } catch (const Cancelled&) {
        m_wasInterrupted = true;
        return;
    }
    m_reachedLimit = m_stages.builder.hasReachedLimit();
    handOver(lock, input.position);
    m_spareInputs.push_back(std::move(m_parsed.front()));
    m_parsed.pop_front();
}

void ReadPipeline::handOver(Lock&, Position position)
{
    m_built.push_back(takeSpare(m_spareOutputs, [] { return Output(); }));
    std::swap(m_built.back()->accesses, m_building);
    m_built.back()->position = position;
    m_progress.records = m_built.back()->accesses.counts.records;
    m_changed.notify_all();
}

void ReadPipeline::deliver(Lock& lock)
{
    const Output& output = *m_built.front();
    const BuiltAccesses& accesses = output.accesses;
    m_isDelivering = true;
    unlocked(lock, [&] {
        m_stages.sink(accesses.batch,
                      {accesses.counts, accesses.timeMarks, output.position.bytesRead, output.position.fraction});
    });
    m_isDelivering = false;
    m_spareOutputs.push_back(std::move(m_built.front()));
    m_built.pop_front();
    m_changed.notify_all();
}

} // namespace cachescope
