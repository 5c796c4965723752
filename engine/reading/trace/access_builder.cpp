#include "engine/reading/trace/access_builder.h"

#include "engine/core/humanize.h"
#include "engine/reading/trace/reading_rules.h"

#include <fmt/format.h>

#include <bit>

namespace cachescope {
namespace {

/// A source that gives nothing but damage is refused after this much, not at its end.
constexpr std::uint64_t damageBeforeRefusal = 100'000;
constexpr std::uint64_t timeMarksPerDoubling = 2048;

std::size_t indexOf(Ops ops)
{
    return static_cast<std::size_t>(ops);
}

} // namespace

AccessBuilder::AccessBuilder(const TraceInfo& info, const Reading& reading)
    : m_options(info.options)
    , m_blockSize(info.blockSize)
    , m_isSized(info.isSized)
    , m_styling{info.blockSize.value_or(Bytes(1)), reading.showsKeysInHex}
    , m_declared(reading.declaredRecords)
    , m_lastInFile(reading.stopsAtDeclared && m_declared ? m_declared->count() : UINT64_MAX)
    , m_limit(m_options.limit.value_or(Records(UINT64_MAX)).count())
    , m_damage(reading.framing.kind == Framing::Kind::Binary ? "record" : "line")
    , m_lines(reading.headerLines)
    , m_nextTimeMark(reading.clock == ClockKind::None ? UINT64_MAX : 1)
    , m_audit(reading.makeAudit ? reading.makeAudit() : nullptr)
{
    if (const auto* rules = info.playback().rules<ReadingRules>())
        m_commands = rules->makeCommandBuilder(info);
}

void AccessBuilder::add(const RecordBatch& records, BuiltAccesses& out, const std::function<void()>& deliver)
{
    m_pendingKeys.growTo(std::min(AccessBatch::capacity, 2 * records.size() + 1024));
    makeRoom(out);
    m_name = 0;
    m_space = 0;
    const std::uint64_t seenBefore = m_seen;
    const Record* record = records.begin();
    while (record != records.end() && !hasReachedLimit()) {
        if (m_commands && record->kind != Record::Kind::Damaged) {
            addCommand(*record++, records, out, deliver);
            continue;
        }
        if (record->kind == Record::Kind::Number)
            record = addPlainRun(record, records.end(), out);
        if (record != records.end() && !hasReachedLimit())
            addAnyRecord(*record++, records, out, deliver);
    }
    m_hasCommands = m_hasCommands || records.hasCommandBefore(record);
    seal(records, out);
    m_lines += records.lines();
    if (m_audit)
        audit(records, record, seenBefore);
    if (m_damage.skipped() > damageBeforeRefusal + 10 * m_seen)
        refuseIfMostlyDamaged();
}

void AccessBuilder::audit(const RecordBatch& records, const Record* end, std::uint64_t seenBefore)
{
    const Record* counted = records.begin();
    for (const RecordBatch::Message& message : records.messages()) {
        const Record* next = records.begin() + message.recordsBefore;
        if (next >= end && hasReachedLimit())
            return;
        for (; counted != next; ++counted)
            seenBefore += counted->kind == Record::Kind::Damaged ? 0 : counted->repeats;
        m_audit->hear(message.text, seenBefore);
    }
}

void AccessBuilder::makeRoom(BuiltAccesses& out) const
{
    out.ids.growTo(m_pendingKeys.size());
    out.records.growTo(m_pendingKeys.size());
    out.sizes.growTo(m_pendingKeys.size());
}

/// The common case in a tight loop: records of one access each, with no boundary of any kind among them.
const Record* AccessBuilder::addPlainRun(const Record* first, const Record* last, BuiltAccesses& out)
{
    const std::uint64_t blockSize = m_blockSize.value_or(Bytes(1)).count();
    if (m_skipped < m_options.skip.count() || m_records < m_options.warmup.count() || !std::has_single_bit(blockSize)
        || m_nextTimeMark <= m_records + 1 || m_seen >= m_lastInFile)
        return first;
    last = first
           + std::min<std::uint64_t>({static_cast<std::uint64_t>(last - first), m_pendingKeys.size() - m_pending,
                                      m_limit - m_records, m_nextTimeMark - m_records - 1, m_lastInFile - m_seen});

    const auto shift = static_cast<unsigned>(std::countr_zero(blockSize));
    const std::uint64_t longestSize = m_blockSize ? blockSize : UINT64_MAX;
    const Ops wanted = m_options.ops;
    const std::uint32_t name = m_name;
    const std::uint32_t space = m_space;
    const std::uint64_t firstNumber = m_records + 1;
    Key* keys = m_pendingKeys.data() + m_pending;
    std::uint64_t* numbers = out.records.data() + m_pending;
    std::uint64_t* sizes = out.sizes.data() + m_pending;
    std::size_t kept = 0;
    const Record* record = first;
    for (; record != last; ++record) {
        const std::uint64_t key = record->key;
        const std::uint64_t size = record->size;
        const Ops ops = record->ops;
        if (record->kind != Record::Kind::Number || record->repeats != 1 || record->name != name
            || size > longestSize - (key & (blockSize - 1)))
            break;
        keys[kept] = {key >> shift, space, 0};
        numbers[kept] = firstNumber + kept;
        sizes[kept] = size;
        ++m_recordsByOps[indexOf(ops)];
        kept += overlap(ops, wanted) ? 1 : 0;
    }
    m_seen += static_cast<std::uint64_t>(record - first);
    m_pending += kept;
    m_records += kept;
    m_accesses += kept;
    return record;
}

void AccessBuilder::addAnyRecord(const Record& record, const RecordBatch& records, BuiltAccesses& out,
                                 const std::function<void()>& deliver)
{
    if (record.kind == Record::Kind::Damaged)
        return m_damage.add(m_lines + record.key + 1, static_cast<Fault>(record.size));
    Key first = keyOf(record, records);
    std::uint64_t blocks = 1;
    if (m_blockSize) {
        first.value /= m_blockSize->count();
        blocks = (record.key + std::max<std::uint64_t>(record.size, 1) - 1) / m_blockSize->count() - first.value + 1;
    }
    for (unsigned copy = 0; copy < record.repeats && !hasReachedLimit(); ++copy) {
        if (!admit(record, record.ops))
            continue;
        for (std::uint64_t block = 0; block < blocks; ++block) {
            addPending({first.value + block, first.space, first.name}, record.size, records, out, deliver);
            ++m_accesses;
            m_warmupAccesses += m_records <= m_options.warmup.count() ? 1 : 0;
        }
    }
}

void AccessBuilder::addCommand(const Record& record, const RecordBatch& records, BuiltAccesses& out,
                               const std::function<void()>& deliver)
{
    const CommandDetail op = records.commandDetailOf(record);
    const Key key = keyOf(record, records);
    m_commands->followClock(record.time);
    for (unsigned copy = 0; copy < record.repeats && !hasReachedLimit(); ++copy) {
        // To the choice of operations, whatever changes a key is a write.
        if (!admit(record, op.effect == Effect::None ? record.ops : record.ops | Ops::Write))
            continue;
        m_commands->count(op);
        if (m_options.sampleRate == 1 || op.effect == Effect::Flush || isInSample(key)) {
            addPending(key, record.size, records, out, deliver);
            m_commands->add(record, op, m_records);
        }
        const unsigned reads = overlap(record.ops, Ops::Read | Ops::Fetch) ? 1 : 0;
        m_accesses += reads;
        m_warmupAccesses += m_records <= m_options.warmup.count() ? reads : 0;
    }
}

inline Key AccessBuilder::keyOf(const Record& record, const RecordBatch& records)
{
    if (record.kind == Record::Kind::Text)
        return {record.key, Key::textSpace, record.name};
    if (record.name != m_name) {
        m_name = record.name;
        m_space = m_keys.spaces().spaceNamed(records.name(m_name));
    }
    return {record.key, m_space, record.name};
}

inline void AccessBuilder::addPending(Key key, std::uint64_t size, const RecordBatch& records, BuiltAccesses& out,
                                      const std::function<void()>& deliver)
{
    if (m_pending == m_pendingKeys.size()) {
        seal(records, out);
        deliver();
        makeRoom(out);
    }
    m_pendingKeys[m_pending] = key;
    out.records[m_pending] = m_records;
    out.sizes[m_pending++] = size;
}

bool AccessBuilder::isInSample(Key key)
{
    return Sampling(m_options.sampleRate).keeps(key.value ^ m_keys.spaces().saltOf(key.space));
}

/// Numbers the record, if it passes the filters as one of `ops`.
bool AccessBuilder::admit(const Record& record, Ops ops)
{
    if (++m_seen > m_lastInFile)
        return false;
    const bool wanted = overlap(ops, m_options.ops);
    if (m_skipped < m_options.skip.count()) {
        m_skipped += wanted ? 1 : 0;
        return false;
    }
    ++m_recordsByOps[indexOf(record.ops)];
    if (!wanted)
        return false;
    if (++m_records >= m_nextTimeMark && std::isfinite(record.time)) {
        m_pendingMarks.push_back({m_records, record.time});
        m_nextTimeMark = m_records + 1 + m_records / timeMarksPerDoubling;
    }
    return true;
}

void AccessBuilder::dropUnsampled(BuiltAccesses& out)
{
    std::size_t kept = 0;
    for (std::size_t i = 0; i < m_pending; ++i) {
        const Key key = m_pendingKeys[i];
        if (!isInSample(key))
            continue;
        m_pendingKeys[kept] = key;
        out.records[kept] = out.records[i];
        out.sizes[kept++] = out.sizes[i];
    }
    m_pending = kept;
}

void AccessBuilder::seal(const RecordBatch& records, BuiltAccesses& out)
{
    if (Sampling(m_options.sampleRate).isActive() && !m_commands)
        dropUnsampled(out);
    std::size_t count = std::exchange(m_pending, 0);
    m_keys.intern({m_pendingKeys.data(), count}, records, out.ids.data());

    AccessBatch& batch = out.batch;
    if (m_commands) {
        batch.commands = m_commands->seal({out.ids.data(), count}, m_keys.size(), m_sizes, out.commands);
        count = 0;
        for (std::size_t i = 0; i < batch.commands.inOrder.size(); ++i) {
            out.ids[count] = out.ids[i];
            out.records[count] = out.records[i];
            count += batch.commands.inOrder[i].isRead() ? 1 : 0;
        }
    }
    batch.ids = {out.ids.data(), count};
    batch.records = {out.records.data(), count};
    batch.sizes = {out.sizes.data(), m_isSized && !m_commands ? count : 0};
    batch.keyCount = m_keys.size();
    batch.countFrom = static_cast<std::size_t>(
        std::upper_bound(batch.records.begin(), batch.records.end(), m_options.warmup.count()) - batch.records.begin());
    if (!batch.sizes.empty())
        m_sizes.addDense(batch.ids, batch.sizes, batch.keyCount);
    out.counts = counts();
    out.timeMarks = std::exchange(m_pendingMarks, {});
}

TraceCounts AccessBuilder::counts() const
{
    const Sampling sampling(m_options.sampleRate);
    const auto recordsWith = [&](Ops ops) { return m_recordsByOps[indexOf(ops)]; };
    return {.records = m_records,
            .accesses = m_accesses,
            .warmupRecords = std::min(m_records, m_options.warmup.count()),
            .warmupAccesses = m_warmupAccesses,
            .distinct =
                m_commands ? sampling.grow(m_commands->usedKeys()) : std::min(m_accesses, sampling.grow(m_keys.size())),
            .footprint = Bytes(sampling.grow(m_sizes.total().count())),
            .commonSize = m_sizes.isUniform() ? std::optional(m_sizes.largest()) : std::nullopt,
            .resizedObjects = sampling.grow(m_sizes.resizedObjects()),
            .reads = recordsWith(Ops::Read) + recordsWith(Ops::ReadWrite),
            .writes = recordsWith(Ops::Write) + recordsWith(Ops::ReadWrite),
            .fetches = recordsWith(Ops::Fetch),
            .nonAccesses = recordsWith(Ops::None),
            .skippedLines = m_damage.skipped(),
            .hasCommands = m_hasCommands,
            .commands = m_commands ? m_commands->counts() : CommandCounts()};
}

void AccessBuilder::conclude(TraceInfo& info)
{
    info.counts = counts();
    if (m_audit)
        std::ranges::move(m_audit->notes(), std::back_inserter(info.notes));
    if (m_commands) {
        m_commands->conclude(m_sizes, info);
        info.counts = counts();
    }
}

void AccessBuilder::refuseIfMostlyDamaged() const
{
    if (m_damage.skipped() > m_seen)
        throw InputError(fmt::format("is mostly unreadable in this format: read {} and {}", counted(m_seen, "record"),
                                     m_damage.describeSkipped()));
}

std::vector<std::string> AccessBuilder::inconsistencies(bool isWholeFile) const
{
    const auto fetches = m_skipped == 0 ? std::optional(m_recordsByOps[indexOf(Ops::Fetch)]) : std::nullopt;
    std::vector<std::string> found =
        m_audit ? m_audit->warnings({m_seen, fetches, isWholeFile}) : std::vector<std::string>();
    if (isWholeFile && m_declared && m_declared->count() != m_seen)
        found.push_back(fmt::format("the header declares {}, but the file holds {}{}",
                                    counted(m_declared->count(), "record"), groupedDigits(m_seen),
                                    m_seen > m_lastInFile ? "; the surplus was left out" : ""));
    return found;
}

} // namespace cachescope
