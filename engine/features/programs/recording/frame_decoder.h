#pragma once

#include "engine/features/programs/recording/definitions.h"
#include "engine/features/programs/recording/origins.h"
#include "engine/features/programs/recording/variable_map.h"

#include <functional>

namespace cachescope {

/// Most fetches are from the line of the one before. In a cache of instructions alone they hit and change nothing, so
/// they need only be counted.
struct Thinning
{
    Bytes line{1};
    /// A longer fetch is cut short, and so may not reach its last line.
    Bytes longest{0};
    /// Set if no fetch is wanted, or counted.
    bool dropsAll = false;
};

/// The variables as of the frame that is being decoded.
class VariableTracker
{
public:
    /// Takes the changes for the next frame of references. Those left from the frame before are made now.
    void expect(std::string_view payload, const Definitions::Image& image);
    /// Makes the changes that are due before this run of the frame, and gives the run before which the next is.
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

    VariableMap m_map;
    std::uint64_t m_base = 0;
    std::vector<Change> m_changes;
    std::size_t m_made = 0;
};

/// Turns frames into references.
class FrameDecoder
{
public:
    /// It may change the references.
    using Visit = std::function<void(std::span<Reference>)>;
    static constexpr std::size_t largestBatch = 2048 + WireLongestRun;

    /// `variables` may be null.
    FrameDecoder(const Definitions& definitions, Origins& origins, VariableTracker* variables, Thinning thinning = {});

    void decode(const PackedFrame& frame, std::size_t image, const Visit& visit);
    /// The fetches that thinning has left out since the last call, by origin.
    std::vector<std::uint64_t> takeThinnedFetches();

private:
    struct RunPlan
    {
        std::uint32_t first = 0;
        std::uint32_t count = 0;
        /// Before thinning. 0 until the run is first met.
        std::uint32_t steps = 0;
        std::uint32_t firstThinned = 0;
        std::uint64_t executions = 0;
    };

    struct Slot
    {
        std::uint64_t address = 0;
        /// What the slot's step and variable were last, and the origin that they gave.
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
    std::uint64_t decodeRuns(FrameStreams streams, const Visit& visit);
    std::uint64_t decodePlain(FrameStreams streams, const Visit& visit);

    const Definitions& m_definitions;
    Origins& m_origins;
    VariableTracker* m_variables;
    Thinning m_thinning;
    FrameUnpacker m_unpacker;
    std::vector<Reference> m_batch{largestBatch};
    std::vector<Slot> m_slots{WireSlots + 1};
    std::vector<KnownInstruction> m_instructions;
    std::vector<std::uint64_t> m_thinnedFetches;

    std::size_t m_image = 0;
    std::vector<RunPlan> m_plans;
    /// A data reference has its slot in place of its address.
    std::vector<Reference> m_patterns;
    std::vector<OriginId> m_thinnedOrigins;
};

} // namespace cachescope
