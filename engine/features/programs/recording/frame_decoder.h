#pragma once

#include "engine/features/programs/recording/definitions.h"
#include "engine/features/programs/recording/origins.h"
#include "engine/features/programs/recording/variable_map.h"

namespace cachescope {

/// Which instruction fetches a decoder leaves out. Most fetches are from the same cache line as the fetch before. In a
/// cache that holds only instructions they hit and change nothing, so they need only be counted.
struct Thinning
{
    Bytes line{1};
    /// The simulation cuts a fetch longer than this short, so such a fetch may not load its last line.
    Bytes longest{0};
    /// Leaves out every fetch, and counts none.
    bool dropsAll = false;
};

/// Tracks which variable each address belongs to, while the frames are decoded in order.
class VariableTracker
{
public:
    /// Queues the changes to the variables for the next frame of references, after applying any left from the frame
    /// before.
    void expect(const PackedFrame& frame, const Definitions::Image& image);
    /// Applies the changes that are due before the frame's `run`-th run. Returns the run at which the next change is
    /// due, or UINT64_MAX.
    std::uint64_t advanceTo(std::uint64_t run);
    const VariableMap& map() const { return m_map; }

private:
    struct Change
    {
        std::uint64_t run;
        std::uint64_t start;
        std::uint64_t size;
        VariableId variable;
    };

    FrameUnpacker m_unpacker;
    Allowance m_allowance{Bytes(16U << 20U), 4096};
    VariableMap m_map;
    std::uint64_t m_base = 0;
    std::vector<Change> m_changes;
    std::size_t m_made = 0;
};

/// Turns frames into references.
class FrameDecoder
{
public:
    static constexpr std::size_t largestBatch = 2048 + WireLongestRun;

    /// `variables` may be null.
    FrameDecoder(const Definitions& definitions, Origins& origins, VariableTracker* variables, Thinning thinning = {});

    /// Both throw BrokenStream if the frame is damaged, next() perhaps only at the frame's end.
    void open(const PackedFrame& frame, std::size_t image);
    /// The open frame's next references, or none at its end. The caller may overwrite them, until the next call.
    std::span<Reference> next();
    /// The fetches that thinning has left out since the last call, by origin.
    std::vector<std::uint64_t> takeThinnedFetches();

private:
    struct RunPlan
    {
        std::uint32_t first = 0;
        std::uint32_t count = 0;
        /// The number of steps before thinning; `count` is the number after. 0 until the run is first met.
        std::uint32_t steps = 0;
        std::uint32_t firstThinned = 0;
        std::uint64_t executions = 0;
        /// The sum of the steps' weights, for the check against the frame's header.
        std::uint64_t weight = 0;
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
    void collectThinnedFetches();
    template <bool NamesVariables>
    std::span<Reference> decodeRuns();
    std::span<Reference> decodePlain();

    const Definitions& m_definitions;
    Origins& m_origins;
    VariableTracker* m_variables;
    Thinning m_thinning;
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
