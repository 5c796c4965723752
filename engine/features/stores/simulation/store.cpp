#include "engine/features/stores/simulation/store.h"

namespace cachescope {
namespace {

constexpr Duration refillTime = std::chrono::seconds(1);

std::array<bool, 4> fillsByExistence(const Trace& trace, const StoreRules& rules)
{
    const std::optional<ObservedServer>& server = trace.info().observedServer;
    // MONITOR does not show a refused write, so on such a server a key that is absent may well be wanted.
    const bool knowsAbsence = server && server->refusedWrites == 0;
    const bool lacksUnknown =
        (rules.unwrittenAreAbsent && trace.commandLog().hasWrites()) || (knowsAbsence && server->lacksMostUnwritten);
    return {rules.fills && !lacksUnknown, rules.fills && !knowsAbsence, rules.fills, rules.fills};
}

} // namespace

Store::Store(const Excerpt& excerpt, const StoreRules& rules, const MakeCache& makeCache, std::stop_token stop)
    : m_excerpt(excerpt)
    , m_log(excerpt.trace->commandLog())
    , m_rules(rules)
    , m_stop(std::move(stop))
    , m_hasClock(excerpt.trace->info().clock != ClockKind::None)
    , m_startsWarm(excerpt.trace->info().observedServer.value_or(ObservedServer()).warmup != Records())
    , m_fillsByExistence(fillsByExistence(*excerpt.trace, rules))
    , m_cache(makeCache(m_hasClock ? &m_now : nullptr))
    , m_keys(excerpt.trace->keyCount())
    , m_listed(excerpt.trace->keyCount())
    , m_nextCommand(excerpt.commands.begin)
    , m_nextRead(excerpt.range.begin)
{
}

void Store::run(AccessRange range, std::span<const KeyId>, std::uint8_t* missed)
{
    while (m_nextRead < range.end) {
        std::uint8_t& outcome = missed[m_nextRead - range.begin];
        outcome = step() ? 1 : 0;
    }
    if (range.end == m_excerpt.range.end)
        runCommandsTo(m_excerpt.commands.end);
}

void Store::runCommandsTo(std::uint64_t end)
{
    while (m_nextCommand < end)
        step();
}

bool Store::step()
{
    const Column<KeyCommand>& commands = m_log.commands();
    if (m_nextCommand % AccessBatch::capacity == 0 && m_nextCommand > 0) {
        throwIfStopped(m_stop);
        commands.pageOut(m_nextCommand - AccessBatch::capacity, m_nextCommand);
    }
    const KeyId upcoming = commands[std::min(m_nextCommand + prefetchDistance, commands.size() - 1)].id;
    m_keys.prefetch(upcoming);
    m_cache->prefetch(upcoming);

    const KeyCommand& command = commands[m_nextCommand++];
    m_now = command.time();
    expireDueKeys();
    KeyState& key = m_keys[command.id];
    const bool missed = command.isRead() && !read(command, key);
    // A sample may have left out the command before.
    if (command.followsPrevious() && m_previous.time == m_now && !m_previous.tookEffect)
        return false;
    bool tookEffect = !missed;
    switch (command.effect()) {
    case Effect::None:
        break;
    case Effect::Look:
        tookEffect = look(command, key);
        break;
    case Effect::Write:
    case Effect::Update:
        tookEffect = write(command, key);
        break;
    case Effect::Delete:
        if (holds(command, key))
            remove(command.id, key);
        break;
    case Effect::Expire:
    case Effect::Persist:
        changeDeadline(command, key);
        break;
    case Effect::Flush:
        flush(m_log.databaseOf(command.id));
        break;
    }
    m_previous = {command.id, m_now, tookEffect || key.isFilled};
    return missed;
}

void Store::expireDueKeys()
{
    while (m_deadlines.hasDue(m_now)) {
        const auto [time, id] = m_deadlines.takeEarliest();
        KeyState& key = m_keys[id];
        if (key.reminder != time)
            continue;
        key.reminder = {};
        if (!m_cache->contains(id))
            continue;
        if (key.deadline <= m_now)
            m_cache->remove(id);
        else
            setDeadline(id, key, key.deadline);
    }
}

bool Store::read(const KeyCommand& command, KeyState& key)
{
    const bool isCounted = m_nextRead++ >= m_excerpt.countFrom;
    const Effect effect = command.effect();
    // What the command does next is then the one use that the policy sees.
    const bool isSuperseded = effect == Effect::Write || effect == Effect::Update || effect == Effect::Delete;
    const bool mayFill = !isSuperseded && fills(command);
    key.refillWrites = 0;
    key.refillEnd = mayFill ? refillClock() + refillTime + Duration(1) : Duration();
    if (m_cache->contains(command.id)) {
        if (!isSuperseded && !(m_isOfServer && command.onlyAsks()))
            m_cache->access(command.id);
        return true;
    }
    if (isCounted) {
        MissCause cause = key.fate == Fate::Deleted ? MissCause::Deleted : MissCause::NeverStored;
        if (key.fate == Fate::Stored)
            cause = isLive(key) ? MissCause::Evicted : MissCause::Expired;
        m_causes[cause] += {1, (*m_excerpt.sizes)[command.id]};
    }
    if (mayFill) {
        key.hasKnownTtl = key.hasKnownTtl || command.ttl;
        store(command.id, key, deadlineFor(command.ttl ? command.ttl : key.ttl), true);
        key.isFilled = true;
        for (unsigned write = 1; m_replaysRefills && write < key.longestRefill && m_cache->contains(command.id);
             ++write)
            m_cache->access(command.id);
    }
    return false;
}

bool Store::fills(const KeyCommand& command) const
{
    return !command.onlyAsks() && m_fillsByExistence[static_cast<std::size_t>(m_log.existenceOf(command.id))];
}

bool Store::write(const KeyCommand& command, KeyState& key)
{
    const bool isCached = m_cache->contains(command.id);
    // A key that has expired since its read is not one that the policy has refused or evicted.
    const bool isSameUse =
        isRefill(key) && (key.fate != Fate::Stored || isLive(key) || key.deadline < key.refillEnd - refillTime);
    if (!holds(command, key)) {
        if (isCached && !isSameUse)
            m_cache->access(command.id);
        return false;
    }
    Duration deadline = deadlineFor(command.ttl);
    if (command.effect() == Effect::Update && isLive(key)) {
        deadline = key.deadline;
    } else if (const KeyState& source = m_keys[m_previous.id]; command.followsPrevious() && m_previous.time == m_now) {
        deadline = isLive(source) ? source.deadline : deadline;
        key.ttl = source.ttl;
        key.hasKnownTtl = source.hasKnownTtl;
    } else {
        key.ttl = command.ttl;
        key.hasKnownTtl = true;
    }
    key.isFilled = false;
    countRefillWrite(command.id, key);
    if (!isSameUse)
        store(command.id, key, deadline, false);
    else if (isCached || isLive(key))
        setDeadline(command.id, key, deadline);
    return true;
}

void Store::countRefillWrite(KeyId id, KeyState& key)
{
    if (!m_replaysRefills || !isRefill(key) || key.refillWrites == UINT8_MAX || ++key.refillWrites <= key.longestRefill)
        return;
    // The fill has stood for as many writes as the longest refill before it.
    if (++key.longestRefill > 1 && m_cache->contains(id))
        m_cache->access(id);
}

bool Store::look(const KeyCommand& command, KeyState& key)
{
    // What a server had before the trace is stored as soon as that is known, unless a read has done so.
    if (command.condition() == Condition::IfPresent && key.fate == Fate::NeverStored && !isRefill(key))
        store(command.id, key, deadlineFor({}), false);
    // A key that the trace has not shown yet may have been there before it.
    return key.fate == Fate::NeverStored || isLive(key);
}

void Store::changeDeadline(const KeyCommand& command, KeyState& key)
{
    if (!command.isRead() && !isRefill(key) && m_cache->contains(command.id))
        m_cache->access(command.id);
    if (!command.isRead())
        countRefillWrite(command.id, key);
    if (!isLive(key) || !holds(command, key))
        return;
    key.ttl = command.ttl;
    key.hasKnownTtl = true;
    if (command.effect() == Effect::Expire)
        setDeadline(command.id, key, deadlineFor(command.ttl));
    else if (!m_rules.ttl || m_rules.keepsOwnTtls)
        setDeadline(command.id, key, Duration::max());
}

void Store::flush(std::uint16_t database)
{
    std::size_t kept = 0;
    for (const KeyId id : std::span(m_listed.data(), m_listedCount)) {
        m_keys[id].isListed = database != everyDatabase && m_log.databaseOf(id) != database;
        if (m_keys[id].isListed)
            m_listed[kept++] = id;
        else
            remove(id, m_keys[id]);
    }
    m_listedCount = kept;
}

void Store::store(KeyId id, KeyState& key, Duration deadline, bool isFill)
{
    if (!m_cache->access(id) && !m_cache->contains(id))
        return;
    // A read has been counted by the time that it fills.
    if (m_nextRead >= m_excerpt.countFrom + (isFill ? 1 : 0))
        m_written += {1, (*m_excerpt.sizes)[id]};
    key.fate = Fate::Stored;
    setDeadline(id, key, deadline);
    if (!std::exchange(key.isListed, true))
        m_listed[m_listedCount++] = id;
}

void Store::setDeadline(KeyId id, KeyState& key, Duration deadline)
{
    key.deadline = deadline;
    // A key that a captured server had before is likely to be of its cache, and so to have some TTL.
    const bool hasNoTtl = deadline == Duration::max() && (key.hasKnownTtl || !m_startsWarm);
    if (m_isOfServer && m_cache->contains(id))
        m_cache->noteDeadline(id, hasNoTtl ? std::nullopt : std::optional(deadline));
    if (deadline < (key.reminder == Duration() ? Duration::max() : key.reminder)) {
        key.reminder = deadline;
        m_deadlines.add({deadline, id});
    }
}

void Store::remove(KeyId id, KeyState& key)
{
    key.refillEnd = {};
    if (key.fate == Fate::NeverStored)
        return;
    key.fate = Fate::Deleted;
    if (m_cache->contains(id))
        m_cache->remove(id);
}

bool Store::holds(const KeyCommand& command, const KeyState& key) const
{
    // The server knows nothing of a TTL that only the rules supply.
    const bool hasTtl = static_cast<bool>(key.ttl);
    const auto asked = [&] { return command.ttl ? deadlineFor(command.ttl) : m_now; };
    switch (command.condition()) {
    case Condition::Always:
        break;
    case Condition::IfAbsent:
        return key.isFilled || !m_cache->contains(command.id);
    case Condition::IfPresent:
        return m_cache->contains(command.id);
    case Condition::IfNoTtl:
        return !hasTtl || key.isFilled;
    case Condition::IfTtl:
        return hasTtl;
    case Condition::IfLater:
        return hasTtl && asked() > key.deadline;
    case Condition::IfSooner:
        return !hasTtl || asked() < key.deadline;
    case Condition::IfTtlAndSooner:
        return hasTtl && asked() < key.deadline;
    }
    return true;
}

Duration Store::deadlineFor(Ttl own) const
{
    const bool takesOwn = own && (!m_rules.ttl || m_rules.keepsOwnTtls);
    const Duration ttl = takesOwn ? own.length() : m_rules.ttl.value_or(Duration::max());
    return ttl == Duration::max() ? ttl : m_now + ttl;
}

} // namespace cachescope
