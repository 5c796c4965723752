#pragma once

#include "engine/core/descriptor.h"
#include "engine/reading/input/trace_source.h"

#include <atomic>
#include <mutex>
#include <vector>

namespace cachescope {

struct Program
{
    /// No shell is involved.
    std::vector<std::string> command;
    /// The working folder. Empty for the current one.
    std::string folder = {};
    /// If set, only the calls of this function are recorded.
    std::string onlyFunction = {};
};

/// What a program that the window records has printed, how it ended, and its recording. Any thread may ask.
class ProgramRun : public TraceProducer
{
public:
    /// The end of the program's output and error streams, as valid text.
    std::string output() const;
    /// Changes whenever output() does.
    std::uint64_t bytesPrinted() const { return m_bytesPrinted; }
    /// "exited with status 0". Empty while the program runs.
    std::string ending() const;

    std::string_view noun() const override { return "recording"; }
    std::string_view suffix() const override;
    bool isRunning() const override { return ending().empty(); }
    void save(const std::string& path) const override;
    bool isSaved() const override { return m_isSaved; }

    void addOutput(std::string_view bytes);
    void addToRecording(std::string_view bytes);
    /// The temporary file that holds what has been recorded.
    Descriptor shareFile() const { return m_recording.duplicate(); }
    /// Only the first call counts.
    void end(const std::string& ending);
    /// A stream of what has been recorded. Null the first time, when the program has yet to run.
    std::unique_ptr<SourceStream> reopen();

private:
    std::unique_ptr<SourceStream> openRecording() const;

    mutable std::mutex m_mutex;
    std::string m_output;
    std::atomic<std::uint64_t> m_bytesPrinted = 0;
    std::string m_ending;
    Descriptor m_recording;
    mutable std::atomic<bool> m_isSaved = false;
};

/// The bytes of a recording, while it is made. Destroying it ends the program.
class ProgramRecording : public SourceStream
{
public:
    /// What the recording has said of its own run so far.
    std::vector<std::string> warnings;
    std::vector<std::string> notes;
};

/// Runs a program under valgrind. With no `run`, the program has our terminal.
std::unique_ptr<ProgramRecording> recordProgram(const Program& program, std::shared_ptr<ProgramRun> run = {});

/// Opening the source runs the program. Opening it again reads what was recorded then.
TraceSource programSource(const Program& program);

} // namespace cachescope
