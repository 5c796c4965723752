#pragma once

#include "engine/features/programs/recording/program.h"

namespace cachescope {

/// A program under valgrind, and the pipe of what the tool writes. Destroying it ends the program.
class ValgrindProcess : public ByteStream
{
public:
    enum class Tool : std::uint8_t { Recorder, Lackey };

    /// Whether the recorder was built and installed. CACHESCOPE_RECORDER may name its folder.
    static bool hasRecorder();

    /// `run` gets the program's output. If `run` is null, the program shares our terminal.
    ValgrindProcess(Tool tool, const Program& program, ProgramRun* run);
    ~ValgrindProcess() override;

    /// The stream ends when the program exits, not when the pipe closes, since background processes may inherit the
    /// pipe.
    std::optional<std::size_t> read(std::span<char> into) override;

    /// Why valgrind may fail on this program or lose its names, and the remedy. Empty if no reason is known.
    std::string foreseenTrouble() const;
    bool hasWritten() const { return m_hasWritten; }
    /// How the program ended, such as "exited with status 0". Valid once the stream has ended.
    std::string ending() const;
    bool hasSucceeded() const { return m_status == 0; }

private:
    void collectOutput();

    ProgramRun* m_run;
    std::string m_file;
    Descriptor m_trace;
    /// The pipe's write end. It stays open because the recorder reopens it after each exec, by its name in /proc.
    Descriptor m_traceEnd;
    Descriptor m_output;
    pid_t m_child = 0;
    std::optional<int> m_status;
    bool m_hasWritten = false;
};

} // namespace cachescope
