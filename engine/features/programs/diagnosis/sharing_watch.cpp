#include "engine/features/programs/diagnosis/sharing_watch.h"

namespace cachescope {
namespace {

/// A line with fewer references in a turn is only being passed over. One byte at a time would make 64.
constexpr std::uint64_t fewestReferencesInTurn = 100;
constexpr std::size_t mostHistories = 1U << 18U;

std::uint64_t bitOf(ThreadId thread)
{
    return std::uint64_t{1} << static_cast<unsigned>(thread) % 64;
}

} // namespace

void SharingWatch::watch(std::span<const Reference> references, const ThreadTurns& turns)
{
    if (turns.turn() == 0)
        return;
    if (std::exchange(m_turn, turns.turn()) != turns.turn())
        endTurn();
    for (const Reference reference : references) {
        m_masks.forEachLine(reference, [&](std::uint64_t line, ByteMask mask) {
            const std::size_t index = line & (m_uses.size() - 1);
            Use& use = m_uses[index];
            if (use.line != line || use.references == 0) [[unlikely]] {
                if (use.references == 0)
                    m_filled.push_back(index);
                remember(use);
                use = {.line = line, .thread = turns.running(), .turn = m_turn};
            }
            ++use.references;
            use.touched |= mask;
            use.written |= reference.writes() ? mask : 0;
            use.accessor = reference.writes() || use.written == 0 ? reference.origin : use.accessor;
        });
    }
}

void SharingWatch::endTurn()
{
    for (const std::size_t index : m_filled)
        remember(std::exchange(m_uses[index], {}));
    m_filled.clear();
}

void SharingWatch::remember(const Use& use)
{
    if (use.references < fewestReferencesInTurn)
        return;
    if (m_histories.size() == mostHistories) {
        std::erase_if(m_histories, [](const auto& entry) { return entry.second.contended == 0; });
        if (m_histories.size() > mostHistories / 2)
            m_histories.clear();
    }
    History& history = m_histories[use.line];
    // Another line may have displaced this one in the middle of a turn.
    if (history.latest.turn == use.turn) {
        history.latest.references += use.references;
        history.latest.touched |= use.touched;
        history.latest.written |= use.written;
        return;
    }
    judgeLatest(history);
    history.before = std::exchange(history.latest, use);
}

void SharingWatch::judgeLatest(History& history)
{
    const Use& latest = history.latest;
    const Use& before = history.before;
    if (latest.references == 0)
        return;
    const bool comesBack = before.thread != latest.thread && (history.threads & bitOf(latest.thread)) != 0;
    const bool isFalse = (latest.written | before.written) != 0 && (latest.written & before.touched) == 0
                         && (before.written & latest.touched) == 0;
    history.threads |= bitOf(latest.thread);
    history.references += latest.references;
    if (!comesBack || !isFalse)
        return;
    const std::uint64_t contended = std::min(latest.references, before.references);
    history.contended += contended;
    if (4 * history.contended >= history.references) {
        SharingEvidence& evidence = m_evidence[latest.accessor];
        evidence = {evidence.contended + contended, latest.line, latest.touched, before.touched};
    }
}

std::map<SiteId, SharingEvidence> SharingWatch::finish(const Attribution& attribution)
{
    endTurn();
    for (auto& [line, history] : m_histories)
        judgeLatest(history);
    std::map<SiteId, SharingEvidence> bySite;
    for (const auto& [accessor, evidence] : m_evidence) {
        SharingEvidence& sum = bySite[attribution.accessors()[accessor].site];
        sum = {sum.contended + evidence.contended, evidence.line, evidence.own, evidence.other};
    }
    return bySite;
}

} // namespace cachescope
