#include "engine/features/programs/recording/replay.h"

#include "engine/core/progress.h"

namespace cachescope {
namespace {

std::span<Reference> keepOnly(Ops ops, std::span<Reference> references)
{
    std::size_t kept = 0;
    for (const Reference reference : references) {
        references[kept] = reference;
        kept += overlap(reference.ops(), ops) ? 1 : 0;
    }
    return references.first(kept);
}

Thinning fittedTo(Ops wanted, Thinning thinning)
{
    thinning.dropsAll = !overlap(wanted, Ops::Fetch);
    return thinning;
}

} // namespace

Replay::Replay(ReferenceRange range, Detail detail, Thinning thinning)
    : m_range(std::move(range))
    , m_wanted((m_range.ops | m_range.unnumbered) & (thinning.dropsAll ? Ops::ReadWrite : Ops::All))
    , m_own(m_range.log->isFinished() ? std::nullopt : std::make_optional<Definitions>())
    , m_origins(definitions(), detail, m_own.has_value())
    , m_variables(detail >= Detail::Variables ? std::make_unique<VariableTracker>(detail == Detail::Instructions)
                                              : nullptr)
    , m_turns(detail >= Detail::Calls ? std::make_unique<ThreadTurns>() : nullptr)
    , m_counted(definitions(), m_origins, m_variables.get(), fittedTo(m_wanted, thinning), m_turns.get())
    , m_warmup(definitions(), m_origins, m_variables.get(), fittedTo(m_wanted, thinning), m_turns.get())
    , m_unthinned(definitions(), m_origins, m_variables.get(), {}, m_turns.get())
{
    // Definitions and changes to the variables hold for all later frames, so a replay that needs them skips none.
    if (!m_own && !m_variables && m_range.begin > 0)
        m_nextFrame = m_range.log->indexAfter(m_range.begin - (m_range.unnumbered == Ops::None ? 0 : 1), m_range.ops);
}

void Replay::run(std::string_view activity, const std::stop_token& stop, const Visit& visit,
                 const std::function<void()>& pause)
{
    LongStep step;
    while (const std::optional<Batch> batch = next()) {
        throwIfStopped(stop);
        if (!batch->references.empty())
            visit(batch->references, batch->isCounted);
        if (m_decoder)
            continue;
        if (m_range.log->isFinished())
            step.report(activity, m_position - std::min(m_position, m_range.begin), m_range.endSoFar() - m_range.begin);
        if (pause)
            pause();
    }
}

std::optional<Replay::Batch> Replay::next()
{
    if (!m_countedRest.empty())
        return numbered({std::exchange(m_countedRest, {}), true});
    try {
        if (m_decoder)
            return numbered(decodeMore());
        return enterNextFrame() ? std::optional(Batch()) : std::nullopt;
    } catch (const BrokenStream& damage) {
        m_range.log->cutAt(m_nextFrame - 1, damage.what());
        throw;
    }
}

Replay::Batch Replay::numbered(Batch batch)
{
    batch.position = std::exchange(m_batchPosition, m_batchPosition + batch.references.size());
    return batch;
}

bool Replay::enterNextFrame()
{
    const ReferenceLog& log = *m_range.log;
    if (m_position >= m_range.end || log.endsBefore(m_nextFrame))
        return false;
    const std::optional<ReferenceLog::Entry> entry = log.waitFor(m_nextFrame);
    if (!entry)
        return true;
    ++m_nextFrame;
    if (m_turns)
        m_turns->enterImage(entry->image);
    if (Definitions::isDefinition(entry->header)) {
        if (m_own)
            m_own->take(log.read(*entry, m_packed), m_unpacker);
    } else if (entry->header.kind == WireChanges) {
        // The decoder follows turns only beside a tracker, so Detail::Calls has one that stays empty.
        if (m_variables && m_origins.detail() != Detail::Calls)
            m_variables->expect(log.read(*entry, m_packed), definitions().images().at(entry->image));
    } else if (entry->header.kind == WireTurns) {
        if (m_turns)
            m_turns->expect(log.read(*entry, m_packed));
    } else {
        m_decoder = decoderFor(*entry);
        if (m_decoder)
            m_decoder->open(log.read(*entry, m_packed), entry->image);
        else
            finishFrame();
    }
    return true;
}

void Replay::finishFrame()
{
    if (m_variables)
        m_variables->advanceTo(UINT64_MAX);
    if (m_turns)
        m_turns->advanceTo(UINT64_MAX);
}

FrameDecoder* Replay::decoderFor(const ReferenceLog::Entry& entry)
{
    const std::uint64_t first = referencesOf(entry.before, m_range.ops);
    m_position = first + referencesOf(entry.header, m_range.ops);
    m_batchPosition = m_range.sample.empty() ? std::max(first, m_range.begin) : first;
    // The decoder drops the unwanted fetches of a WireRuns frame, so those need no filter.
    m_needsFilter = (entry.header.kind == WireRuns ? m_wanted | Ops::Fetch : m_wanted) != Ops::All;
    if (!m_range.sample.empty()) {
        const auto found = m_range.sample.find(m_nextFrame - 1);
        return found == m_range.sample.end() ? nullptr : (found->second ? &m_counted : &m_warmup);
    }
    // Unnumbered references at the frame's end have the position that the next frame starts with.
    const std::uint64_t end = m_position + (m_range.unnumbered == Ops::None ? 0 : 1);
    if (end <= m_range.begin)
        return nullptr;
    if (first >= m_range.countFrom && end <= m_range.end)
        return &m_counted;
    if (first >= m_range.begin && end <= std::min(m_range.countFrom, m_range.end))
        return &m_warmup;
    m_position = first;
    return &m_unthinned;
}

Replay::Batch Replay::decodeMore()
{
    const std::span<Reference> references = m_decoder->next();
    if (references.empty()) {
        m_decoder = nullptr;
        finishFrame();
        return {};
    }
    if (m_decoder == &m_unthinned)
        return cutAtBounds(references);
    return {m_needsFilter ? keepOnly(m_wanted, references) : references, m_decoder == &m_counted};
}

Replay::Batch Replay::cutAtBounds(std::span<Reference> references)
{
    std::size_t kept = 0;
    std::size_t warming = 0;
    for (const Reference reference : references) {
        if (m_position >= m_range.begin && m_position < m_range.end && overlap(reference.ops(), m_wanted)) {
            references[kept++] = reference;
            warming += m_position < m_range.countFrom ? 1 : 0;
        }
        m_position += overlap(reference.ops(), m_range.ops) ? 1 : 0;
    }
    m_countedRest = references.subspan(warming, kept - warming);
    return {references.first(warming), false};
}

} // namespace cachescope
