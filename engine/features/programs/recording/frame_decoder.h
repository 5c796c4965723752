#pragma once

#include "engine/features/programs/recording/fetch_window.h"
#include "engine/features/programs/recording/origins.h"
#include "engine/features/programs/recording/thread_turns.h"
#include "engine/features/programs/recording/variable_tracker.h"

namespace cachescope {

/// Turns frames into references.
class FrameDecoder
{
public:
    static constexpr std::size_t fullBatch = 2048;
    static constexpr std::size_t largestBatch = fullBatch + WireLongestRun + 2 * FetchWindow::mostLines;

    /// `variables` may be null. With both that and `turns`, no batch holds references of two turns.
    FrameDecoder(const Definitions& definitions, Origins& origins, VariableTracker* variables, Thinning thinning = {},
                 ThreadTurns* turns = nullptr);

    /// Both throw BrokenStream if the frame is damaged, next() perhaps only at the frame's end.
    void open(const PackedFrame& frame, std::size_t image);
    /// The open frame's next references, or none at its end. The caller may overwrite them, until the next call.
    std::span<Reference> next();
    /// The fetches that thinning has left out since the last call, by origin.
    std::vector<std::uint64_t> takeThinnedFetches();

private:
    struct RunPlan
    {
        /// While this is the number of the open FetchWindow, the run's fetches are left out.
        std::uint64_t window = 0;
        std::uint64_t executions = 0;
        /// The sum of the steps' weights, for the check against the frame's header.
        std::uint64_t weight = 0;
        /// The index in its frame of the run's latest execution.
        std::uint32_t lastRun = 0;
        /// The number of steps before thinning. 0 until the run is first met.
        std::uint32_t steps = 0;
        /// In `m_patterns`, from `first` on: the steps that are left after thinning, and then the data steps alone.
        std::uint32_t first = 0;
        std::uint32_t count = 0;
        std::uint32_t dataCount = 0;
        std::uint32_t firstThinned = 0;
        std::uint64_t executionsWithFetches = 0;
    };

    struct Slot
    {
        std::uint64_t address = 0;
        /// The origin of the step that last used the slot, the variable that it touched, and the origin of the two
        /// combined. They save a lookup while neither changes.
        OriginId step = UINT32_MAX;
        VariableId variable{};
        OriginId origin = 0;
    };

    struct KnownInstruction
    {
        std::uint64_t address = 0;
        OriginId origin = 0;
        Ops ops = Ops::None;
    };

    void enterImage(std::size_t image);
    void plan(std::uint64_t run);
    /// For a run that is not in the open window. Both may write the fetches that close the window, and give their end.
    Reference* prepareRun(std::uint64_t run, Reference* out);
    Reference* closeWindow(Reference* out);
    void collectThinnedFetches();
    /// Applies what is due before a run, and gives the run at which more is due.
    std::uint64_t advanceTo(std::uint64_t run);
    template <bool NamesVariables>
    std::span<Reference> decodeRuns();
    std::span<Reference> decodePlain();

    const Definitions& m_definitions;
    Origins& m_origins;
    VariableTracker* m_variables;
    ThreadTurns* m_turns;
    Thinning m_thinning;
    FetchWindow m_window{m_thinning};
    FrameUnpacker m_unpacker;
    std::vector<Reference> m_batch{largestBatch};
    std::vector<Slot> m_slots{WireSlots + 1};
    std::vector<KnownInstruction> m_instructions;
    std::vector<std::uint64_t> m_thinnedFetches;

    // These describe the open frame.
    WireHeader m_header{};
    NumberReader m_events{{}};
    NumberReader m_differences{{}};
    std::uint64_t m_run = 0;
    /// For a plain frame: the address of the last fetch.
    std::uint64_t m_instruction = 0;
    std::uint64_t m_found = 0;
    std::uint64_t m_foundWeight = 0;

    std::size_t m_image = 0;
    std::vector<RunPlan> m_plans;
    /// The references of each planned run. A data reference has the index of its slot in place of an address.
    std::vector<Reference> m_patterns;
    std::vector<OriginId> m_thinnedOrigins;
};

} // namespace cachescope
