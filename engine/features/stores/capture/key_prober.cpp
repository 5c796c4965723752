#include "engine/features/stores/capture/key_prober.h"

#include "engine/core/hashing.h"
#include "engine/core/text.h"
#include "engine/features/stores/reading/redis_memory.h"

#include <numeric>

namespace cachescope {
namespace {

constexpr std::size_t probedSlots = 1U << 21U;
constexpr std::size_t mostWanted = 4096;
constexpr std::size_t longestProbedKey = 1024;
constexpr std::chrono::milliseconds timeForRefill{50};
/// The server looks at this many members of a collection, so that a large one cannot hold it up.
constexpr std::string_view membersSampled = "32";

std::uint64_t hashOfBytes(std::uint64_t database, std::string_view bytes)
{
    return mixBits(std::hash<std::string_view>()(bytes) + database);
}

} // namespace

KeyProber::KeyProber(RedisLink& link, std::uint64_t commandsPerSecond, Report report)
    : m_link(link)
    , m_rate(static_cast<double>(commandsPerSecond))
    , m_report(std::move(report))
    , m_slots(commandsPerSecond > 0 ? probedSlots : 0)
{
}

std::uint64_t KeyProber::hashOf(std::uint64_t database, std::string_view spelled)
{
    return contains(spelled, "\\") ? hashOfBytes(database, unescaped(spelled)) : hashOfBytes(database, spelled);
}

void KeyProber::note(const KeyUse& use, Clock::time_point now)
{
    if (m_slots.empty() || !m_refusal.empty() || use.ops == Ops::None || use.key.size() > longestProbedKey)
        return;
    const std::uint64_t hash = hashOf(use.database, use.key);
    std::uint64_t& slot = slotOf(hash);
    if (!ownsItsSlot(hash))
        slot = hash & ~std::uint64_t{AllMarks};
    slot |= overlap(use.ops, Ops::Write) ? Written : 0;
    if ((slot & Asked) == 0 && m_waiting.size() < mostWanted) {
        slot |= Asked;
        m_waiting.push_back({now + timeForRefill, use.database, std::string(use.key)});
    }
}

bool KeyProber::isWritten(const Wanted& wanted)
{
    const std::uint64_t hash = hashOf(wanted.database, wanted.key);
    // If another key has taken the slot, a write may have been missed, and the key must not be called absent.
    return !ownsItsSlot(hash) || (slotOf(hash) & Written) != 0;
}

void KeyProber::ask(Clock::time_point now, std::optional<std::uint64_t> sampled)
{
    // No burst is longer than a tenth of a second's worth.
    const double earned = m_rate * std::chrono::duration<double>(now - std::exchange(m_lastAsked, now)).count();
    m_allowance = std::min(m_allowance + earned, m_rate / 10 + 2);
    m_drawAllowance = sampled ? std::min(m_drawAllowance + earned / 10, m_rate / 100 + 1) : 0;
    if (!m_refusal.empty())
        return;
    for (; sampled && m_drawAllowance >= 1 && m_allowance >= 1; --m_drawAllowance)
        drawKey(*sampled);
    for (; !m_waiting.empty() && m_waiting.front().due <= now; m_waiting.pop_front()) {
        if (isWritten(m_waiting.front()))
            m_written.push_back(std::move(m_waiting.front()));
        else if (m_allowance >= 1)
            measure(m_waiting.front());
        else
            break;
        if (m_written.size() > mostWanted)
            m_written.pop_front();
    }
    // The latest are the likeliest to be there still.
    for (; !m_written.empty() && m_allowance >= 1; m_written.pop_back())
        measure(m_written.back());
}

void KeyProber::select(std::uint64_t database)
{
    if (std::exchange(m_selected, database) == database)
        return;
    --m_allowance;
    m_link.queue({"SELECT", std::to_string(database)}, [this](const RedisReply& reply) {
        if (reply.isError)
            m_refusal = reply.reason();
    });
}

void KeyProber::measure(const Wanted& wanted)
{
    select(wanted.database);
    --m_allowance;
    m_link.queue({"MEMORY", "USAGE", unescaped(wanted.key), "SAMPLES", membersSampled},
                 [this, wanted](const RedisReply& reply) { takeSize(wanted, reply); });
}

void KeyProber::takeSize(const Wanted& wanted, const RedisReply& reply)
{
    // A cluster sends a key's slot elsewhere, and a busy server asks for patience. Neither is a refusal.
    const std::string reason = reply.isError ? reply.reason() : "";
    if (reason.starts_with("ERR") || reason.starts_with("NOPERM"))
        m_refusal = reason;
    const bool wasWritten = isWritten(wanted);
    if (reply.isError || !m_refusal.empty() || (wasWritten && !reply.number))
        return;
    CommandDetail op{.effect = Effect::Look,
                     .size = reply.number ? CommandDetail::Size::Measured : CommandDetail::Size::Unknown};
    if (!wasWritten) {
        op.condition = reply.number ? Condition::IfPresent : Condition::IfAbsent;
        ++(reply.number ? m_present : m_absent);
    }
    m_report({wanted.key, Ops::None, op, reply.number.value_or(0), wanted.database});
}

void KeyProber::drawKey(std::uint64_t database)
{
    const auto addDraw = [this](std::uint64_t size) {
        constexpr std::size_t mostDraws = 600;
        m_draws.push_back(size);
        if (m_draws.size() > mostDraws)
            m_draws.pop_front();
    };
    select(database);
    --m_allowance;
    m_link.queue({"RANDOMKEY"}, [this, database, addDraw](const RedisReply& drawn) {
        if (drawn.isError || !drawn.text)
            return;
        if (ownsItsSlot(hashOfBytes(database, *drawn.text)))
            return addDraw(0);
        select(database);
        --m_allowance;
        m_link.queue({"MEMORY", "USAGE", *drawn.text, "SAMPLES", membersSampled}, [addDraw](const RedisReply& size) {
            if (size.number)
                addDraw(*size.number + redis::memoryOfText({}, {}).unreported.count());
        });
    });
}

UnseenKeys KeyProber::unseenKeys() const
{
    const auto unseen =
        static_cast<std::uint64_t>(std::ranges::count_if(m_draws, [](std::uint64_t size) { return size > 0; }));
    if (unseen == 0)
        return {};
    return {static_cast<double>(unseen) / static_cast<double>(m_draws.size()),
            Bytes(std::reduce(m_draws.begin(), m_draws.end()) / unseen)};
}

} // namespace cachescope
