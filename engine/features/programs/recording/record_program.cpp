// Turns what a valgrind tool writes into a recording: the recorder's frames need only be packed, and lackey's lines
// have to be parsed.

#include "engine/core/humanize.h"
#include "engine/core/text.h"
#include "engine/features/programs/recording/plain_encoder.h"
#include "engine/features/programs/recording/type_queries.h"
#include "engine/features/programs/recording/valgrind_process.h"
#include "engine/reading/formats/detection/detection.h"

#include <fmt/format.h>

namespace cachescope {
namespace {

class Transcriber
{
public:
    virtual ~Transcriber() = default;

    /// Adds what has come to the recording. False at the end.
    virtual bool advance() = 0;
    virtual std::uint64_t forks() const { return 0; }
};

class RecorderTranscriber : public Transcriber
{
public:
    RecorderTranscriber(ByteStream& tool, PlainEncoder::Output output)
        : m_tool(tool)
        , m_output(std::move(output))
    {
    }

    bool advance() override
    {
        WireHeader header{};
        std::memcpy(&header, m_frame.data(), sizeof header);
        const std::size_t wanted = sizeof header + (m_filled < sizeof header ? 0 : header.size);
        if (wanted > m_frame.size())
            throw InputError("the recorder is not the one that belongs to this CacheScope");
        if (m_filled < wanted) {
            const auto count = m_tool.read(std::span(m_frame).subspan(m_filled, wanted - m_filled));
            m_filled += count.value_or(0);
            if (!count)
                writeLayouts();
            return count.has_value();
        }
        const std::string_view payload(m_frame.data() + sizeof header, header.size);
        // A new image numbers its variables anew.
        if (header.kind == WireImage)
            writeLayouts();
        if (header.kind == WireFork)
            ++m_forks;
        else if (header.kind == WireTypeQueries)
            m_types.add(payload);
        else
            m_output(header, payload);
        m_filled = 0;
        return true;
    }

    std::uint64_t forks() const override { return m_forks; }

private:
    void writeLayouts()
    {
        for (const std::string& payload : m_types.takeAnswers())
            m_output({WireLayout, 0, {}}, payload);
    }

    TypeQueries m_types;
    ByteStream& m_tool;
    PlainEncoder::Output m_output;
    std::vector<char> m_frame = std::vector<char>(largestFrame);
    std::size_t m_filled = 0;
    std::uint64_t m_forks = 0;
};

class LackeyTranscriber : public Transcriber
{
public:
    LackeyTranscriber(ByteStream& tool, PlainEncoder::Output output)
        : m_reading(lackeyReading())
        , m_chunker(tool, m_reading.framing)
        , m_encoder(std::move(output))
    {
    }

    bool advance() override
    {
        if (!m_chunker.next(m_chunk))
            return false;
        m_records.clear();
        m_reading.parse(m_chunk, m_records);
        m_encoder.add(m_records);
        m_encoder.flush();
        return true;
    }

private:
    static Reading lackeyReading()
    {
        ReadOptions options;
        options.format = "lackey";
        return detectFormat(Sample("I  00400000,4\n", true), options).reading;
    }

    Reading m_reading;
    Chunker m_chunker;
    Chunk m_chunk;
    RecordBatch m_records;
    PlainEncoder m_encoder;
};

class ValgrindRecording : public ProgramRecording
{
public:
    ValgrindRecording(Program program, std::shared_ptr<ProgramRun> run)
        : m_program(std::move(program))
        , m_run(std::move(run))
    {
        const auto now = std::chrono::time_point_cast<std::chrono::seconds>(std::chrono::system_clock::now());
        std::string time;
        appendNumbers({static_cast<std::uint64_t>(now.time_since_epoch().count())}, time);
        m_packer.append(WireStartTime, time, m_pending);
        if (!m_program.onlyFunction.empty())
            remark(WireNote, fmt::format("only the calls of {} were recorded, so the caches see nothing of what ran "
                                         "before or between them",
                                         m_program.onlyFunction));
        if (ValgrindProcess::hasRecorder())
            start<RecorderTranscriber>(ValgrindProcess::Tool::Recorder);
        else
            startLackey("is not installed");
        m_trouble = m_process->foreseenTrouble();
        if (!m_trouble.empty())
            remark(WireWarning, m_trouble);
    }

    ~ValgrindRecording() override
    {
        if (m_run)
            m_run->end("was stopped");
    }

    std::optional<std::size_t> read(std::span<char> into) override
    {
        // Nothing leaves before the tool is known to work.
        if (!m_hasEnded && (m_delivered == m_pending.size() || !m_process->hasWritten())) {
            m_pending.erase(0, std::exchange(m_delivered, 0));
            if (!m_transcriber->advance())
                finish();
        }
        if (m_hasEnded && m_delivered == m_pending.size())
            return std::nullopt;
        const std::size_t count = m_process->hasWritten() ? m_pending.copy(into.data(), into.size(), m_delivered) : 0;
        m_delivered += count;
        if (m_run)
            m_run->addToRecording({into.data(), count});
        return count;
    }

    Descriptor shareFile() const override { return m_run ? m_run->shareFile() : Descriptor(); }

private:
    template <typename Kind>
    void start(ValgrindProcess::Tool tool)
    {
        m_tool = tool;
        m_process = std::make_unique<ValgrindProcess>(tool, m_program, m_run.get());
        m_transcriber = std::make_unique<Kind>(*m_process, [this](const WireHeader& header, std::string_view payload) {
            m_hasReferences = m_hasReferences || referencesOf(header, Ops::All) > 0;
            m_packer.append(header, payload, m_pending);
        });
    }

    void remark(WireFrameKind kind, const std::string& text)
    {
        m_packer.append(kind, text, m_pending);
        (kind == WireWarning ? warnings : notes).push_back(text);
    }

    void startLackey(std::string_view whyNoRecorder)
    {
        if (!m_program.onlyFunction.empty())
            throw InputError(
                fmt::format("recording one function needs CacheScope's recorder, which {}", whyNoRecorder));
        remark(WireNote,
               fmt::format("CacheScope's recorder {}, so valgrind's lackey served: it is far slower, names no "
                           "lines or variables, and follows neither exec nor fork",
                           whyNoRecorder));
        start<LackeyTranscriber>(ValgrindProcess::Tool::Lackey);
    }

    void finish()
    {
        // The recorder writes before the program starts, so that cannot run twice.
        if (!m_process->hasWritten() && m_tool == ValgrindProcess::Tool::Recorder)
            return startLackey("could not run this program");
        if (m_run)
            m_run->end(m_process->ending());
        if (!m_hasReferences && !m_trouble.empty() && !m_process->hasSucceeded())
            throw InputError(m_trouble);
        if (!m_hasReferences && !m_program.onlyFunction.empty())
            throw InputError(fmt::format("the program {} without a call of {}; the function may have been inlined, or "
                                         "its symbol stripped",
                                         m_process->ending(), printable(m_program.onlyFunction)));
        if (!m_hasReferences) {
            const std::string said = m_run ? m_run->output() : "";
            throw InputError("valgrind could not run the program"
                             + (said.empty() ? "" : ": " + said.substr(0, said.find('\n'))));
        }
        if (const std::uint64_t forks = m_transcriber->forks())
            remark(WireNote, fmt::format("the program started {}, which ran unrecorded; to see one, record it directly",
                                         counted(forks, "child process", "child processes")));
        if (!m_process->hasSucceeded())
            remark(WireWarning, "the program " + m_process->ending());
        m_packer.append(WireEnd, {}, m_pending);
        m_hasEnded = true;
    }

    Program m_program;
    std::shared_ptr<ProgramRun> m_run;
    ValgrindProcess::Tool m_tool = ValgrindProcess::Tool::Recorder;
    std::unique_ptr<ValgrindProcess> m_process;
    std::unique_ptr<Transcriber> m_transcriber;
    std::string m_trouble;
    FramePacker m_packer;
    std::string m_pending = recordingHeader();
    std::size_t m_delivered = 0;
    bool m_hasReferences = false;
    bool m_hasEnded = false;
};

} // namespace

std::unique_ptr<ProgramRecording> recordProgram(const Program& program, std::shared_ptr<ProgramRun> run)
{
    return std::make_unique<ValgrindRecording>(program, std::move(run));
}

} // namespace cachescope
