#include "engine/features/programs/recording/replay.h"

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

Thinning fittedTo(Ops ops, Thinning thinning)
{
    thinning.dropsAll = thinning.dropsAll || !overlap(ops, Ops::Fetch);
    return thinning;
}

} // namespace

Replay::Replay(ReferenceRange range, Detail detail, Thinning thinning)
    : m_range(std::move(range))
    , m_wanted(thinning.dropsAll ? m_range.ops & Ops::ReadWrite : m_range.ops)
    , m_origins(m_range.log->definitions().symbols(), detail,
                detail == Detail::Kinds ? FunctionFiles() : functionFilesOf(m_range.log->definitions()))
    , m_variables(detail == Detail::Variables ? std::make_unique<VariableTracker>() : nullptr)
    , m_counted(m_range.log->definitions(), m_origins, m_variables.get(), fittedTo(m_range.ops, thinning))
    , m_warmup(m_range.log->definitions(), m_origins, m_variables.get(), fittedTo(m_range.ops, thinning))
    , m_unthinned(m_range.log->definitions(), m_origins, m_variables.get())
{
}

void Replay::run(const std::stop_token& stop, const Visit& visit)
{
    const ReferenceLog& log = *m_range.log;
    FrameUnpacker unpacker;
    std::uint64_t position = 0;
    for (std::size_t index = 0; index < log.size() && position < m_range.end; log.pageOut(index++)) {
        throwIfStopped(stop);
        const ReferenceLog::Entry entry = log[index];
        if (entry.frame.header.kind == WireChanges) {
            if (m_variables)
                m_variables->expect(unpacker.unpack(entry.frame), log.definitions().images().at(entry.image));
            continue;
        }
        const std::uint64_t first = std::exchange(position, position + entry.frame.references(m_range.ops));
        const bool isCounted = first >= m_range.countFrom;
        if (first >= m_range.begin
            && position <= (isCounted ? m_range.end : std::min(m_range.countFrom, m_range.end))) {
            // The decoder has already dropped the unwanted fetches of a WireRuns frame, so those need no filter here.
            const Ops present = entry.frame.header.kind == WireRuns ? m_wanted | Ops::Fetch : m_wanted;
            (isCounted ? m_counted : m_warmup).decode(entry.frame, entry.image, [&](std::span<Reference> references) {
                visit(present == Ops::All ? references : keepOnly(m_wanted, references), isCounted);
            });
        } else if (position > m_range.begin) {
            decodeAcrossBounds(entry, first, visit);
        }
        if (m_variables)
            m_variables->advanceTo(UINT64_MAX);
    }
}

void Replay::decodeAcrossBounds(const ReferenceLog::Entry& entry, std::uint64_t position, const Visit& visit)
{
    m_unthinned.decode(entry.frame, entry.image, [&](std::span<Reference> all) {
        const std::span<Reference> numbered = keepOnly(m_range.ops, all);
        const std::uint64_t first = std::exchange(position, position + numbered.size());
        const auto indexOf = [&](std::uint64_t bound) {
            return std::clamp(std::min(bound, m_range.end), first, position) - first;
        };
        const auto visitBetween = [&](std::uint64_t from, std::uint64_t to, bool isCounted) {
            if (indexOf(from) < indexOf(to))
                visit(keepOnly(m_wanted, numbered.subspan(indexOf(from), indexOf(to) - indexOf(from))), isCounted);
        };
        visitBetween(m_range.begin, m_range.countFrom, false);
        visitBetween(m_range.countFrom, m_range.end, true);
    });
}

} // namespace cachescope
