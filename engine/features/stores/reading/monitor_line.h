#pragma once

#include "engine/features/stores/reading/redis_commands.h"
#include "engine/reading/records/record_batch.h"

namespace cachescope {

/// Takes apart a line of Redis's MONITOR: 1700000000.123456 [0 10.0.0.5:51000] "GET" "user:7"
class MonitorLine
{
public:
    /// What is read points into `line`.
    Fault read(std::string_view line);

    std::string_view timeText() const { return m_timeText; }
    /// Nothing if the text is no number.
    std::optional<double> time() const { return m_time; }
    RedisCommand command() const { return {m_name, std::span(m_words).subspan(1), m_time.value_or(0), m_database}; }

private:
    bool splitQuoted(std::string_view text);

    std::string_view m_timeText;
    std::optional<double> m_time;
    std::uint64_t m_database = 0;
    std::string m_name;
    std::vector<std::string_view> m_words;
};

/// Adds one use of a key as a record, and as a command if the batch wants those. `name` is room to work in.
void addKeyUse(const KeyUse& use, double time, std::string& name, RecordBatch& batch);

} // namespace cachescope
