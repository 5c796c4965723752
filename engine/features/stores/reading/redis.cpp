#include "engine/features/stores/reading/redis.h"

#include "engine/features/stores/reading/monitor_line.h"
#include "engine/features/stores/reading/redis_store_uses.h"
#include "engine/features/stores/reading/unknown_commands.h"
#include "engine/features/stores/store_rules.h"
#include "engine/reading/formats/detection/probes.h"
#include "engine/reading/formats/text/lines.h"

namespace cachescope {
namespace {

class MonitorParser
{
public:
    Fault operator()(std::string_view line, RecordBatch& batch)
    {
        if (line.starts_with('+'))
            line.remove_prefix(1);
        if (line == "OK")
            return Fault::None;
        if (const Fault fault = m_line.read(line); fault != Fault::None)
            return fault;

        const RedisCommand command = m_line.command();
        if (!batch.wantsCommands())
            command.listAccesses(m_listed.uses);
        else if (!listStoreUses(command, m_listed))
            batch.addMessage(command.name);
        const std::vector<KeyUse>& uses = m_listed.uses;
        if (uses.empty() ? command.deletes() : uses.front().ops != Ops::Read)
            batch.noteCommand();
        // Also EVAL: the commands that its script runs follow on lines of their own.
        if (uses.empty())
            batch.addNonAccess();
        for (const KeyUse& use : uses)
            addKeyUse(use, batch.timeOrNone(m_line.time()), m_key, batch);
        return Fault::None;
    }

private:
    MonitorLine m_line;
    StoreUses m_listed;
    std::string m_key;
};

class MonitorAudit : public Audit
{
public:
    void hear(std::string_view command, std::uint64_t) override { m_unknown.add(command); }
    std::vector<std::string> warnings(const Totals&) const override { return {}; }
    std::vector<std::string> notes() const override { return m_unknown.notes(); }

private:
    UnknownCommands m_unknown;
};

} // namespace

std::optional<Reading> probes::redis(const Evidence& evidence)
{
    Reading reading = keyReading(lineParser(MonitorParser()), false, ClockKind::Calendar);
    reading.hasSizesInWrites = true;
    reading.makeAudit = []() -> std::unique_ptr<Audit> { return std::make_unique<MonitorAudit>(); };
    reading.fieldUse = isStore(evidence.options.playback.value_or(Playback()))
                           ? "key: database, the command's keys; size: the key and its value; operation and TTL: "
                             "command; ignored: client"
                           : "key: database, the command's keys; operation: command; ignored: client, values";
    return evidence.weighed(reading, Fit::Basis::Signature);
}

} // namespace cachescope
