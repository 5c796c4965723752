#include "engine/features/programs/recording/recorded_trace.h"

#include "engine/features/programs/recording/replay.h"

namespace cachescope {
namespace {

/// Splits a replay's references into blocks.
class ReplayedBlocks : public BlockCursor
{
public:
    ReplayedBlocks(ReferenceRange range, Bytes blockSize, std::uint64_t skipped)
        : m_replay(std::move(range), Detail::Kinds, {})
        , m_blockSize(blockSize.count())
        , m_skipped(skipped)
    {
    }

    Filled read(std::span<std::uint64_t> blocks, std::span<std::uint64_t> records) override
    {
        Filled filled{0, m_batch.isCounted};
        while (filled.count < blocks.size()) {
            if (m_blocksLeft > 0) {
                --m_blocksLeft;
                blocks[filled.count] = m_nextBlock++;
                records[filled.count++] = m_record;
            } else if (!m_batch.references.empty()) {
                if (filled.count > 0 && filled.isCounted != m_batch.isCounted)
                    break;
                filled.isCounted = m_batch.isCounted;
                filled.count += takeSingleBlocks(blocks.subspan(filled.count), records.data() + filled.count);
                if (filled.count < blocks.size() && !m_batch.references.empty())
                    startOnAnyReference();
            } else if (const std::optional<Replay::Batch> batch = m_replay.next()) {
                m_batch = *batch;
                m_record = batch->position - m_skipped;
            } else {
                break;
            }
        }
        return filled;
    }

private:
    /// The common case in a tight loop: references that each lie in one block, whose size is a power of two.
    std::size_t takeSingleBlocks(std::span<std::uint64_t> blocks, std::uint64_t* records)
    {
        const std::uint64_t size = m_blockSize;
        const auto shift = static_cast<unsigned>(std::countr_zero(size));
        const std::size_t most = std::has_single_bit(size) ? std::min(blocks.size(), m_batch.references.size()) : 0;
        const Reference* references = m_batch.references.data();
        const std::uint64_t first = m_record + 1;
        std::size_t count = 0;
        for (; count < most && (references[count].address & (size - 1)) + references[count].size() <= size; ++count) {
            blocks[count] = references[count].address >> shift;
            records[count] = first + count;
        }
        m_record += count;
        m_batch.references = m_batch.references.subspan(count);
        return count;
    }

    void startOnAnyReference()
    {
        const Reference reference = m_batch.references.front();
        m_batch.references = m_batch.references.subspan(1);
        m_nextBlock = reference.address / m_blockSize;
        m_blocksLeft = (reference.address % m_blockSize + std::max(reference.size(), 1U) - 1) / m_blockSize + 1;
        ++m_record;
    }

    Replay m_replay;
    std::uint64_t m_blockSize;
    std::uint64_t m_skipped;
    Replay::Batch m_batch;
    /// The record that was taken last, and its blocks that are yet to be given.
    std::uint64_t m_record = 0;
    std::uint64_t m_nextBlock = 0;
    std::uint64_t m_blocksLeft = 0;
};

class RecordedTrace : public TraceStream
{
public:
    RecordedTrace(std::shared_ptr<const ReferenceLog> log, const TraceInfo& info)
        : m_whole(referencesChosenBy(std::move(log), info.options))
        , m_options(info.options)
        , m_blockSize(info.blockSize.value_or(Bytes(1)))
    {
        m_whole.unnumbered = Ops::None;
    }

    void countRecords(TraceCounts& counts) const override
    {
        const ReferenceLog::Counts all = m_whole.log->counts();
        const std::uint64_t end = std::min(m_whole.end, referencesOf(all, m_whole.ops));
        counts.records = end - std::min(end, m_whole.begin);
        counts.warmupRecords = std::min(counts.records, m_options.warmup.count());
        // Finding a bound within a frame takes a replay, which is worth its time only at the end.
        const bool isFinal = m_whole.log->isFinished() && counts.records > 0;
        const ReferenceLog::Counts before =
            isFinal && m_whole.begin > 0 ? countsThrough(m_whole.begin) : ReferenceLog::Counts{};
        const ReferenceLog::Counts through = isFinal && end == m_whole.end ? countsThrough(end) : all;
        const auto countOf = [&](Ops ops) {
            return referencesOf(through, ops) - std::min(referencesOf(through, ops), referencesOf(before, ops));
        };
        counts.reads = countOf(Ops::Read);
        counts.writes = countOf(Ops::Write);
        counts.fetches = countOf(Ops::Fetch);
    }

    std::unique_ptr<BlockCursor> play(RecordRange records) const override
    {
        ReferenceRange range = m_whole;
        range.begin = range.countFrom = m_whole.begin + records.first - 1;
        range.end = m_whole.begin + records.last;
        return std::make_unique<ReplayedBlocks>(std::move(range), m_blockSize, m_whole.begin);
    }

    std::unique_ptr<BlockCursor> playSample(std::uint64_t records) const override
    {
        ReferenceRange range = m_whole;
        range.end = m_whole.begin + records;
        return std::make_unique<ReplayedBlocks>(range.drafted(32), m_blockSize, m_whole.begin);
    }

    std::shared_ptr<const ReferenceLog> references() const override { return m_whole.log; }
    std::size_t cuts() const override { return m_whole.log->cuts(); }

    void describeCut(TraceInfo& info) const override
    {
        countRecords(info.counts);
        // What lies past the limit must not matter.
        if (Records(info.counts.records) == m_options.limit)
            return;
        const std::string reason = m_whole.log->whyCut();
        if (info.counts.countedRecords() == 0)
            throw InputError(info.name + ": has no accesses: " + reason);
        if (m_options.strict)
            throw InputError(info.name + ": " + reason + "; in a strict reading, that is an error", {Setting::Strict});
        info.isPartial = true;
        if (std::ranges::find(info.warnings, reason) == info.warnings.end())
            info.warnings.push_back(reason);
    }

private:
    /// The references of each kind, up to and including that many of the chosen kinds.
    ReferenceLog::Counts countsThrough(std::uint64_t chosen) const
    {
        const auto entry = m_whole.log->waitFor(m_whole.log->indexAfter(chosen - 1, m_whole.ops));
        ReferenceLog::Counts counts = entry ? entry->before : m_whole.log->counts();
        const std::uint64_t start = referencesOf(counts, Ops::All);
        std::uint64_t seen = referencesOf(counts, m_whole.ops);
        Replay replay({m_whole.log, Ops::All, start, start}, Detail::Kinds, {});
        try {
            for (auto batch = replay.next(); batch && seen < chosen; batch = replay.next()) {
                for (auto reference = batch->references.begin(); reference != batch->references.end() && seen < chosen;
                     ++reference) {
                    ++counts.at(std::ranges::find(opsOfWire, reference->ops()) - opsOfWire.begin());
                    seen += overlap(reference->ops(), m_whole.ops) ? 1 : 0;
                }
            }
        } catch (const BrokenStream&) {
            return m_whole.log->counts(); // The log is now cut, so the caller will count again.
        }
        return counts;
    }

    ReferenceRange m_whole;
    ReadOptions m_options;
    Bytes m_blockSize;
};

} // namespace

ReferenceRange referencesChosenBy(std::shared_ptr<const ReferenceLog> log, const ReadOptions& options)
{
    const std::uint64_t skipped = options.skip.count();
    const auto afterSkipped = [skipped](Records records) {
        return skipped + std::min(records.count(), UINT64_MAX - skipped);
    };
    const bool addsFetches = options.keepsFetchesForHardware.value_or(false) && !overlap(options.ops, Ops::Fetch);
    return {std::move(log),
            options.ops,
            skipped,
            afterSkipped(options.warmup),
            afterSkipped(options.limit.value_or(Records(UINT64_MAX))),
            addsFetches ? Ops::Fetch : Ops::None};
}

std::shared_ptr<const TraceStream> streamOfRecording(std::shared_ptr<const ReferenceLog> log, const TraceInfo& info)
{
    return std::make_shared<RecordedTrace>(std::move(log), info);
}

} // namespace cachescope
