// Recordings of the data references of two small programs, each with one fault in how its structures are laid out.

#include "engine/features/programs/program_workloads.h"
#include "engine/features/programs/recording/recording_writer.h"
#include "engine/workloads/lackey_lines.h"

namespace cachescope {
namespace {

constexpr std::string_view shipsSource = R"(struct Ship {
  char name[40];
  double x, speed;
  double cargo[8];
  char flag;
} fleet[SHIPS];

void advance(void)
{
  for (int i = 0; i < SHIPS; i++)
    fleet[i].x += fleet[i].speed;
}

int main(void)
{
  for (int hour = 0; hour < HOURS; hour++)
    advance();
}
)";

class WideStructures : public Generator
{
public:
    explicit WideStructures(const WorkloadSettings& settings)
        : m_ships(settings.keys.value_or(20'000))
        , m_length(settings.accesses.value_or(50 * accessesInHour()))
    {
        m_writer.addSource("fleet.c", shipsSource);
        const auto fleet = m_writer.addVariable(WireGlobal, "fleet");
        m_writer.addLayout(fleet, {"Ship",
                                   Bytes(shipSize),
                                   {{"name", Bytes(0), Bytes(40)},
                                    {"x", Bytes(offsetOfX), Bytes(8)},
                                    {"speed", Bytes(offsetOfSpeed), Bytes(8)},
                                    {"cargo", Bytes(56), Bytes(64)},
                                    {"flag", Bytes(120), Bytes(1)}}});
        m_writer.assign(heapStart, m_ships * shipSize, fleet);
        m_writer.assign(returnSlot, 8, m_writer.addVariable(WireStack, ""));
        const auto loop = m_writer.addPlace("fleet.c", 11, "advance");
        m_call = m_writer.addRun({{WireWrite, 8, m_writer.addPlace("fleet.c", 17, "main"), 0, WireCall}});
        m_readSpeed = m_writer.addRun({{WireRead, 8, loop}});
        m_addToX = m_writer.addRun({{WireModify, 8, loop}});
        m_return = m_writer.addRun({{WireRead, 8, m_writer.addPlace("fleet.c", 12, "advance"), 0, WireReturn}});
    }

    std::uint64_t length() const override { return m_length; }

    void write(std::uint64_t first, std::uint64_t count, std::string& out) override
    {
        for (std::uint64_t access = first; access < first + count; ++access) {
            const std::uint64_t step = access % accessesInHour();
            const std::uint64_t ship = heapStart + (step - 1) / 2 * shipSize;
            if (step == 0 || step + 1 == accessesInHour())
                m_writer.execute(step == 0 ? m_call : m_return, std::array{returnSlot});
            else if (step % 2 == 1)
                m_writer.execute(m_readSpeed, std::array{ship + offsetOfSpeed});
            else
                m_writer.execute(m_addToX, std::array{ship + offsetOfX});
        }
        out += first + count == m_length ? m_writer.takeLastPart() : m_writer.takePart();
    }

private:
    static constexpr std::uint64_t shipSize = 128;
    static constexpr std::uint64_t offsetOfX = 40;
    static constexpr std::uint64_t offsetOfSpeed = 48;
    static constexpr std::uint64_t returnSlot = 0x7ff000000000;

    std::uint64_t accessesInHour() const { return 2 * m_ships + 2; }

    std::uint64_t m_ships;
    std::uint64_t m_length;
    RecordingWriter m_writer{RecordingWriter::Calls::Known};
    RecordingWriter::RunNumber m_call{};
    RecordingWriter::RunNumber m_readSpeed{};
    RecordingWriter::RunNumber m_addToX{};
    RecordingWriter::RunNumber m_return{};
};

constexpr std::string_view trafficSource = R"(struct Traffic {
  long sent;
  long received;
} traffic;

// Each of these runs on a thread of its own.
void* send(void* link)
{
  while (put(link))
    traffic.sent++;
  return link;
}

void* receive(void* link)
{
  while (get(link))
    traffic.received++;
  return link;
}
)";

class SharedCounters : public Generator
{
public:
    explicit SharedCounters(const WorkloadSettings& settings)
        : m_length(settings.accesses.value_or(1'000'000))
    {
        m_writer.addSource("traffic.c", trafficSource);
        const auto traffic = m_writer.addVariable(WireGlobal, "traffic");
        m_writer.addLayout(traffic,
                           {"Traffic", Bytes(16), {{"sent", Bytes(0), Bytes(8)}, {"received", Bytes(8), Bytes(8)}}});
        m_writer.assign(heapStart, 16, traffic);
        m_runs = {m_writer.addRun({{WireModify, 8, m_writer.addPlace("traffic.c", 10, "send")}}),
                  m_writer.addRun({{WireModify, 8, m_writer.addPlace("traffic.c", 17, "receive")}})};
    }

    std::uint64_t length() const override { return m_length; }

    void write(std::uint64_t first, std::uint64_t count, std::string& out) override
    {
        constexpr std::uint64_t accessesInTurn = 5000;
        for (std::uint64_t access = first; access < first + count; ++access) {
            const auto thread = static_cast<std::uint32_t>(access / accessesInTurn % 2);
            if (access % accessesInTurn == 0)
                m_writer.startTurn(thread);
            m_writer.execute(m_runs[thread], std::array{heapStart + std::uint64_t{8} * thread});
        }
        out += first + count == m_length ? m_writer.takeLastPart() : m_writer.takePart();
    }

private:
    std::uint64_t m_length;
    RecordingWriter m_writer{RecordingWriter::Calls::Known};
    std::array<RecordingWriter::RunNumber, 2> m_runs{};
};

} // namespace

std::unique_ptr<Generator> workloads::wideStructures(const WorkloadSettings& settings)
{
    return std::make_unique<WideStructures>(settings);
}

std::unique_ptr<Generator> workloads::sharedCounters(const WorkloadSettings& settings)
{
    return std::make_unique<SharedCounters>(settings);
}

} // namespace cachescope
