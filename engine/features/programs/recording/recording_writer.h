#pragma once

#include "engine/features/programs/recording/frames.h"
#include "engine/features/programs/recording/layout.h"

namespace cachescope {

/// Writes a recording in the recorder's format without running a program, for generated examples and tests.
class RecordingWriter
{
public:
    enum class PlaceNumber : std::uint32_t {};
    enum class VariableNumber : std::uint32_t {};
    enum class RunNumber : std::uint32_t {};

    struct Step
    {
        WireOp op = WireRead;
        std::uint32_t size = 8;
        PlaceNumber place{};
        /// Only a fetch has a fixed address; execute() gives those of the other steps.
        std::uint64_t address = 0;
        WireRole role = WireNoRole;
    };

    /// Whether the recording says that it has calls and threads, and takes every place for the program's own.
    enum class Calls : std::uint8_t { Unknown, Known };

    explicit RecordingWriter(Calls calls = Calls::Unknown);

    void addSource(std::string_view path, std::string_view text);
    PlaceNumber addPlace(std::string_view file, std::uint32_t line, std::string_view function);
    VariableNumber addVariable(WireVariableKind kind, std::string_view name, PlaceNumber place = {});
    void addLayout(VariableNumber variable, const Layout& layout);
    RunNumber addRun(std::vector<Step> steps);

    /// From now on, these bytes belong to the variable.
    void assign(std::uint64_t start, std::uint64_t size, VariableNumber variable);
    /// From now on, this thread runs.
    void startTurn(std::uint32_t thread);
    /// Records one execution of a run. `addresses` has one for each step that is not a fetch.
    void execute(RunNumber number, std::span<const std::uint64_t> addresses);

    /// Ends the current frame, and returns the bytes of the file since the last call. Call it before a frame outgrows
    /// `largestFrame`.
    std::string takePart();
    std::string takeLastPart();

private:
    struct Run
    {
        std::vector<Step> steps;
        std::size_t firstSlot = 0;
    };

    std::uint64_t addText(std::string_view text);

    Calls m_calls;
    FramePacker m_packer;
    std::string m_file = recordingHeader();
    std::string m_definitions;
    std::string m_stepFacts;
    std::vector<std::string> m_layouts;
    /// The steps up to and including the last that has had its facts.
    std::size_t m_describedSteps = 0;
    std::uint32_t m_texts = 0;
    std::uint32_t m_places = 0;
    std::uint32_t m_variables = 0;
    std::size_t m_steps = 0;
    std::size_t m_slots = 0;
    std::vector<Run> m_runs;

    // These belong to the frame that is being filled.
    WireHeader m_header{WireRuns, 0, {}};
    std::string m_changes;
    std::string m_turns;
    std::string m_events;
    std::string m_differences;
    std::uint64_t m_runsSinceChange = 0;
    std::uint64_t m_runsSinceTurn = 0;
    std::vector<std::uint64_t> m_lastAddresses = std::vector<std::uint64_t>(WireSlots);
};

} // namespace cachescope
