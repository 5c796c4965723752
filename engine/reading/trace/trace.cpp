#include "engine/reading/trace/trace.h"

#include "engine/core/humanize.h"
#include "engine/core/limits.h"
#include "engine/core/progress.h"
#include "engine/reading/trace/trace_reader.h"

#include <fmt/format.h>

#include <numeric>

namespace cachescope {
namespace {

constexpr std::size_t longestPacked = 10;

void pack(std::uint64_t value, std::uint8_t*& out)
{
    for (; value >= 0x80; value >>= 7U)
        *out++ = static_cast<std::uint8_t>(value | 0x80U);
    *out++ = static_cast<std::uint8_t>(value);
}

std::uint64_t unpackOne(const std::uint8_t*& in)
{
    std::uint64_t value = 0;
    for (unsigned shift = 0;; shift += 7) {
        const std::uint64_t byte = *in++;
        value |= (byte & 0x7fU) << shift;
        if (byte < 0x80)
            return value;
    }
}

/// Whether the values are `first`, `first` + `step`, and so on.
bool isRegular(std::span<const std::uint64_t> values, std::uint64_t first, std::uint64_t step)
{
    std::uint64_t differences = 0;
    for (std::size_t i = 0; i < values.size(); ++i)
        differences |= values[i] ^ (first + i * step);
    return differences == 0;
}

void requireStorable(std::uint64_t accesses)
{
    if (accesses > limits::storedAccesses)
        throw ResourceError(fmt::format("more than the limit of {} accesses that can be kept for replay; sample, or "
                                        "limit the records (reuse, wss and the LRU curve have no such limit)",
                                        groupedDigits(limits::storedAccesses)),
                            {Setting::Sample, Setting::Limit});
}

} // namespace

std::shared_ptr<const Trace> Trace::streamed(std::unique_ptr<StreamedAccesses> accesses, TraceInfo info)
{
    auto trace = std::make_shared<Trace>();
    trace->m_keyCount = accesses->blockIds().size();
    trace->m_names = KeyNames::ofBlocks(accesses->blockIds().takeBlocks(), {info.blockSize.value_or(Bytes(1)), true});
    trace->m_references = accesses->stream().references();
    trace->m_streamed = std::move(accesses);
    trace->finish(std::move(info), {});
    return trace;
}

std::shared_ptr<const Trace> Trace::load(TraceReader& reader, Names names)
{
    auto trace = std::make_shared<Trace>();
    reader.read([&](const AccessBatch& batch, const ReadProgress&) { trace->append(batch); });
    if (names == Names::Drop)
        reader.dropNames();
    trace->finish(reader);
    return trace;
}

void Trace::append(const AccessBatch& batch)
{
    requireStorable(
        std::max(m_ids.size() + batch.ids.size(), m_commandLog.commands().size() + batch.commands.inOrder.size()));
    m_keyCount = std::max(m_keyCount, batch.keyCount);
    m_commandLog.append(batch.commands);
    if (batch.ids.empty())
        return;
    Segment segment;
    segment.range = {m_ids.size(), m_ids.size() + batch.ids.size()};
    segment.recordBefore = m_segments.empty() ? 0 : m_segments.back().lastRecord;
    segment.lastRecord = batch.records.back();
    segment.packedAt = m_packed.size();
    segment.hasPackedRecords = !isRegular(batch.records, segment.recordBefore + 1, 1);
    segment.hasPackedSizes = !batch.sizes.empty() && !isRegular(batch.sizes, batch.sizes.front(), 0);
    if (!batch.sizes.empty() && !segment.hasPackedSizes)
        segment.commonSize = batch.sizes.front();

    m_packing.resize(std::max(m_packing.size(), 2 * longestPacked * batch.ids.size()));
    std::uint8_t* out = m_packing.data();
    if (segment.hasPackedRecords) {
        std::uint64_t before = segment.recordBefore;
        for (const std::uint64_t record : batch.records)
            pack(record - std::exchange(before, record), out);
    }
    if (segment.hasPackedSizes) {
        for (const std::uint64_t size : batch.sizes)
            pack(size, out);
    }
    m_packed.append({m_packing.data(), out});
    m_ids.append(batch.ids);
    m_packed.pageOut(segment.packedAt, m_packed.size());
    m_ids.pageOut(segment.range.begin, segment.range.end);
    m_segments.push_back(segment);
}

void Trace::finish(TraceReader& reader)
{
    m_info = reader.info();
    m_references = reader.references();
    m_names = reader.takeNames();
    m_sizes = std::make_shared<const ObjectSizes>(reader.takeSizes());
}

void Trace::finish(TraceInfo info, ObjectSizes sizes)
{
    m_info = std::move(info);
    m_sizes = std::make_shared<const ObjectSizes>(std::move(sizes));
}

void Trace::unpack(const Segment& segment, std::vector<std::uint64_t>& records, std::vector<std::uint64_t>& sizes) const
{
    const std::uint8_t* in = m_packed.data() + segment.packedAt;
    records.resize(segment.range.length());
    if (std::uint64_t record = segment.recordBefore; segment.hasPackedRecords)
        std::generate(records.begin(), records.end(), [&] { return record += unpackOne(in); });
    else
        std::iota(records.begin(), records.end(), record + 1);
    sizes.assign(segment.hasPackedSizes || segment.commonSize ? records.size() : 0, segment.commonSize.value_or(0));
    if (segment.hasPackedSizes)
        std::generate(sizes.begin(), sizes.end(), [&] { return unpackOne(in); });
    m_packed.pageOut(segment.packedAt, static_cast<std::size_t>(in - m_packed.data()));
}

std::uint64_t Trace::positionOf(std::uint64_t record) const
{
    if (m_streamed)
        return m_streamed->positionOf(record);
    const auto segment = std::partition_point(m_segments.begin(), m_segments.end(),
                                              [&](const Segment& candidate) { return candidate.lastRecord < record; });
    if (segment == m_segments.end())
        return m_ids.size();
    std::vector<std::uint64_t> records;
    std::vector<std::uint64_t> sizes;
    unpack(*segment, records, sizes);
    return segment->range.begin
           + static_cast<std::uint64_t>(std::lower_bound(records.begin(), records.end(), record) - records.begin());
}

void Trace::replay(AccessRange range, std::uint64_t countFrom, const std::stop_token& stop,
                   const std::function<void(const AccessBatch&)>& visit) const
{
    LongStep step;
    const auto visitPart = [&](AccessRange part, std::span<const KeyId> ids, std::span<const std::uint64_t> records,
                               std::span<const std::uint64_t> sizes = {}) {
        visit({ids, records, sizes, std::clamp(countFrom, part.begin, part.end) - part.begin, m_keyCount});
        step.report("Going through the accesses", part.end - range.begin, range.length());
    };
    if (m_streamed)
        return m_streamed->replay(range, stop, visitPart);
    std::vector<std::uint64_t> records;
    std::vector<std::uint64_t> sizes;
    const auto first = std::partition_point(m_segments.begin(), m_segments.end(),
                                            [&](const Segment& segment) { return segment.range.end <= range.begin; });
    for (const Segment& segment : std::span(first, m_segments.end())) {
        const AccessRange part{std::max(range.begin, segment.range.begin), std::min(range.end, segment.range.end)};
        if (part.begin >= part.end)
            break;
        throwIfStopped(stop);
        unpack(segment, records, sizes);
        const std::size_t offset = part.begin - segment.range.begin;
        visitPart(part, {m_ids.data() + part.begin, part.length()}, std::span(records).subspan(offset, part.length()),
                  sizes.empty() ? std::span<std::uint64_t>() : std::span(sizes).subspan(offset, part.length()));
        m_ids.pageOut(part.begin, part.end);
    }
}

void Trace::forEachPiece(AccessRange range, const std::stop_token& stop,
                         const std::function<void(AccessRange, std::span<const KeyId>)>& visit) const
{
    if (m_streamed)
        return m_streamed->replay(range, stop,
                                  [&](AccessRange piece, std::span<const KeyId> ids, auto) { visit(piece, ids); });
    for (std::uint64_t begin = range.begin; begin < range.end; begin += AccessBatch::capacity) {
        throwIfStopped(stop);
        const AccessRange piece{begin, std::min<std::uint64_t>(begin + AccessBatch::capacity, range.end)};
        visit(piece, {m_ids.data() + piece.begin, piece.length()});
        m_ids.pageOut(piece.begin, piece.end);
    }
}

const Column<KeyId>& Trace::ids(const std::stop_token& stop) const
{
    if (!m_streamed)
        return m_ids;
    requireStorable(all().end);
    const std::lock_guard lock(m_idsMutex);
    forEachPiece({m_idsOfStream.size(), all().end}, stop, [&](AccessRange piece, std::span<const KeyId> ids) {
        m_idsOfStream.append(ids);
        m_idsOfStream.pageOut(piece.begin, piece.end);
    });
    return m_idsOfStream;
}

const Column<std::uint32_t>& Trace::previousUses(const std::stop_token& stop) const
{
    requireStorable(all().end);
    const std::lock_guard lock(m_usesMutex);
    if (m_previousUses.empty()) {
        Column<std::uint32_t> last(m_keyCount);
        Column<std::uint32_t> uses(all().end, AccessPattern::Sequential);
        forEachPiece(all(), stop, [&](AccessRange piece, std::span<const KeyId> ids) {
            for (std::uint64_t at = piece.begin; at < piece.end; ++at)
                uses[at] = std::exchange(last[ids[at - piece.begin]], static_cast<std::uint32_t>(at + 1));
            uses.pageOut(piece.begin, piece.end);
        });
        m_previousUses = std::move(uses);
    }
    return m_previousUses;
}

const Column<std::uint32_t>& Trace::nextUses(const std::stop_token& stop) const
{
    const Column<KeyId>& everyId = ids(stop);
    const std::lock_guard lock(m_usesMutex);
    if (m_nextUses.empty()) {
        Column<std::uint32_t> next(m_keyCount);
        Column<std::uint32_t> uses(everyId.size(), AccessPattern::Sequential);
        for (std::uint64_t at = everyId.size(); at-- > 0;) {
            uses[at] = std::exchange(next[everyId[at]], static_cast<std::uint32_t>(at + 1));
            if (at % AccessBatch::capacity == 0) {
                throwIfStopped(stop);
                const std::uint64_t end = std::min<std::uint64_t>(at + AccessBatch::capacity, everyId.size());
                everyId.pageOut(at, end);
                uses.pageOut(at, end);
            }
        }
        m_nextUses = std::move(uses);
    }
    return m_nextUses;
}

} // namespace cachescope
