#include "engine/features/stores/capture/capture.h"

#include "engine/core/atomic_file.h"
#include "engine/reading/input/byte_stream.h"

#include <fmt/format.h>

#include <poll.h>

namespace cachescope {
namespace {

constexpr std::chrono::seconds timeBetweenInfos{1};
/// Both keep a line within what the reader takes.
constexpr std::size_t mostMembersInLine = 1000;
constexpr std::size_t longestPlainKey = 1024;

[[noreturn]] void refuseToWriteCapture()
{
    throw WriteError("cannot write the capture: " + describeErrno(errno));
}

} // namespace

Capture::Capture(const CaptureRequest& request)
    : m_length(request.length)
    , m_largest(request.largest)
    , m_hashesKeys(request.hashesKeys)
    , m_questions(request.address, request.password)
    , m_monitor(std::in_place, request.address, request.password)
    , m_prober(m_questions, request.probeRate, [this](const KeyUse& use) { add(use); })
    , m_now(Clock::now())
{
    askForSettings();
    askForInfo();
    m_questions.settle();
    m_monitor->queue({"MONITOR"}, [](const RedisReply& reply) {
        if (reply.isError)
            throw InputError("refuses MONITOR, which a capture needs: " + reply.reason());
    });
    m_monitor->settle([this](const RedisReply& reply) { takeLine(reply); });
    m_start = Clock::now();
}

void Capture::askForSettings()
{
    for (const char* name : {"maxmemory-samples", "lfu-log-factor", "lfu-decay-time"}) {
        m_questions.queue({"CONFIG", "GET", name}, [this](const RedisReply& reply) {
            if (reply.isError)
                m_configRefusal = reply.reason();
            else if (reply.items.size() == 2)
                m_ledger.takeSetting(reply.items[0], reply.items[1]);
        });
    }
}

void Capture::askForInfo()
{
    m_nextInfo = m_now + timeBetweenInfos;
    m_questions.queue({"INFO", "all"}, [this](const RedisReply& reply) {
        if (reply.isError)
            m_infoRefusal = reply.reason();
        else
            m_ledger.takeInfo(reply.text.value_or(""), Records(m_records));
        if (m_file.isOpen())
            writeHeader();
    });
}

std::string Capture::start(Descriptor file)
{
    m_file = std::move(file);
    m_unwritten.insert(0, header().text());
    return writeLines();
}

std::string Capture::advance()
{
    if (!m_ending.empty())
        return {};
    try {
        m_now = Clock::now();
        if (!m_questions.isWaiting()) {
            if (m_now >= m_nextInfo && m_infoRefusal.empty())
                askForInfo();
            m_prober.ask(m_now, m_ledger.databaseWithPinnedKeys());
        }
        receiveFor(readPatience);
    } catch (const LostConnection& loss) {
        m_loss = loss.what();
        end("lost its connection");
    }
    if (m_now - m_start >= m_length)
        end("reached its time limit");
    if (Bytes(m_bytes + m_unwritten.size()) >= m_largest)
        end("reached its size limit");
    return writeLines();
}

std::string Capture::stop()
{
    end("was stopped");
    return writeLines();
}

void Capture::receiveFor(Clock::duration time)
{
    const RedisLink::Take take = [this](const RedisReply& reply) { takeLine(reply); };
    for (const Clock::time_point until = m_now + time; m_monitor && m_now < until; m_now = Clock::now()) {
        m_questions.flush();
        std::array<pollfd, 2> wanted{{{m_monitor->descriptor(), POLLIN, 0}, {m_questions.descriptor(), POLLIN, 0}}};
        if (::poll(wanted.data(), wanted.size(),
                   static_cast<int>(std::chrono::ceil<std::chrono::milliseconds>(until - m_now).count()))
            <= 0)
            continue;
        if (wanted[0].revents != 0)
            m_monitor->receive(take);
        if (wanted[1].revents != 0)
            m_questions.receive();
    }
}

void Capture::takeLine(const RedisReply& reply)
{
    if (m_line.read(reply.text.value_or("")) != Fault::None || !m_line.time()) {
        ++m_unreadable;
        return;
    }
    m_time = m_line.timeText();
    if (!listStoreUses(m_line.command(), m_listed))
        m_unknown.add(m_line.command().name);
    for (const KeyUse& use : m_listed.uses) {
        m_prober.note(use, m_now);
        m_reads += overlap(use.ops, Ops::Read) ? 1 : 0;
        add(use);
    }
}

void Capture::add(KeyUse use)
{
    std::string hashedKey;
    if ((m_hashesKeys && use.op.effect != Effect::Flush) || use.key.size() > longestPlainKey)
        use.key = hashedKey = fmt::format("{:016x}", m_hash(use.key));
    // A set's or a list's members are its values, and a plain hash of a short one could be guessed.
    m_hiddenMembers.assign(use.op.members.begin(), use.op.members.end());
    for (CollectionMember& member : m_hiddenMembers)
        member.identity = m_hash({reinterpret_cast<const char*>(&member.identity), sizeof member.identity});
    std::span<const CollectionMember> rest = m_hiddenMembers;
    do {
        use.op.members = rest.first(std::min(rest.size(), mostMembersInLine));
        rest = rest.subspan(use.op.members.size());
        appendCaptureLine(m_time, use, m_unwritten);
        ++m_records;
    } while (!rest.empty());
}

void Capture::end(const std::string& ending)
{
    if (!m_ending.empty())
        return;
    m_ending = ending;
    m_monitor.reset();
    try {
        if (m_loss.empty() && m_infoRefusal.empty()) {
            askForInfo();
            m_questions.settle();
        }
    } catch (const LostConnection& loss) {
        m_loss = loss.what();
    }
    writeHeader();
}

CaptureHeader Capture::header() const
{
    CaptureHeader header{m_ledger.observed(m_prober.unseenKeys()), m_unknown.notes(), {}};
    header.server.lacksMostUnwritten = m_prober.lacksMostUnwritten();
    const auto note = [&](bool applies, const std::string& text) {
        if (applies)
            header.notes.push_back(text);
    };
    note(header.server.warmup != Records(),
         "the server was not empty at the start, so the first half of the capture only warms the simulated cache");
    note(m_ledger.isClusterNode(),
         "this is one node of a cluster, and the capture and its advice are for that node's keys alone");
    note(!m_infoRefusal.empty(),
         fmt::format("the server refuses INFO ({}), so its policy, limit and hit rate are not known", m_infoRefusal));
    note(!m_configRefusal.empty(),
         fmt::format("the server refuses CONFIG ({}), so its policy is taken to have the usual settings",
                     m_configRefusal));
    note(!m_prober.refusal().empty(), fmt::format("the server refuses MEMORY USAGE or SELECT ({}), so sizes are "
                                                  "estimates, and keys that do not exist are not known as such",
                                                  m_prober.refusal()));
    note(header.server.refusedWrites > 0,
         fmt::format("the server refused {} for lack of memory; MONITOR does not show those, so every key that is read "
                     "is taken to be wanted in the cache",
                     counted(header.server.refusedWrites, "write")));
    if (!m_loss.empty())
        header.warnings.push_back(fmt::format("the connection was lost ({}); what came before is kept", m_loss));
    if (m_unreadable > 0)
        header.warnings.push_back(counted(m_unreadable, "line") + " from MONITOR could not be read");
    return header;
}

void Capture::writeHeader()
{
    const std::string text = header().text();
    if (::pwrite(m_file.number(), text.data(), text.size(), 0) != static_cast<ssize_t>(text.size()))
        refuseToWriteCapture();
}

std::string Capture::writeLines()
{
    if (!m_file.writeAll(m_unwritten))
        refuseToWriteCapture();
    m_bytes += m_unwritten.size();
    return std::exchange(m_unwritten, {});
}

} // namespace cachescope
