#pragma once

#include "engine/core/column.h"
#include "engine/features/programs/recording/function_files.h"
#include "engine/features/programs/recording/reference.h"

#include "engine/features/programs/recording/definitions.h"
#include <array>
#include <unordered_map>

namespace cachescope {

/// How much a replay works out about each reference: only its kind, also its place in the code, or also the variable
/// that it touches. Calls has places, but no variables, and follows calls and threads. Instructions has all of that,
/// and keeps the instructions of a line apart. Each level costs more time.
enum class Detail : std::uint8_t { Kinds, Places, Variables, Calls, Instructions };

/// Where a reference comes from: its place in the code, the variable that it touches, and its kind.
struct Origin
{
    PlaceId place{};
    VariableId variable{};
    Ops ops = Ops::None;
    /// See FunctionFiles.
    TextId functionFile{};
    /// Only with Detail::Calls.
    StepRole role = StepRole::None;

    auto operator<=>(const Origin&) const = default;
};

/// Numbers the origins as they are met.
class Origins
{
public:
    /// `definitions` must outlive this. If more may be added to them, call findFunctions() before reading an origin.
    Origins(const Definitions& definitions, Detail detail, bool isGrowing = false);

    OriginId idOfStep(std::size_t image, std::size_t step);
    /// The origin of a step's references to a variable.
    OriginId idWith(OriginId ofStep, VariableId variable);
    /// For what a decoder adds only to put a cache's lines in order. It has no kind, and must not be counted.
    OriginId idOfNoReference() { return idOf({}); }
    /// For a trace without symbols: the place is named after the instruction's address. An address of 0 means that the
    /// instruction is unknown.
    OriginId idOfInstruction(std::uint64_t instruction, Ops ops);

    /// Gives each origin its function's file, as far as the definitions tell it now.
    void findFunctions();

    Detail detail() const { return m_detail; }
    std::size_t size() const { return m_origins.size(); }
    const Origin& operator[](OriginId id) const { return m_origins[id]; }
    /// With Detail::Instructions, a step that has this origin. A trace that is no recording has only blank steps.
    Definitions::Step stepOf(OriginId id) const { return id < m_steps.size() ? m_steps[id] : Definitions::Step(); }
    const Symbols& symbols() const { return m_extended ? *m_extended : m_definitions.symbols(); }

private:
    struct Hash
    {
        std::size_t operator()(const Origin& origin) const;
    };

    /// An instruction of a trace with no names. There may be a million, so their origins stay out of `m_ids`.
    struct Instruction
    {
        PlaceId place{};
        /// For a read, a write, a modify and a fetch.
        std::array<OriginId, 4> ids{noId, noId, noId, noId};
    };
    static constexpr OriginId noId = UINT32_MAX;

    OriginId idOf(Origin origin);
    OriginId add(Origin origin);
    OriginId idOfInstructionWith(std::span<const Definitions::Step> steps, std::size_t step);
    OriginId addWithStep(Origin origin, Definitions::Step step);

    const Definitions& m_definitions;
    Detail m_detail;
    /// Which steps form one function is known only once all are defined. Until then each step has an origin of its own.
    bool m_isGrowing;
    FunctionFiles m_functionFiles;
    std::optional<Symbols> m_extended;
    Column<Origin> m_origins;
    std::unordered_map<Origin, OriginId, Hash> m_ids;
    /// The keys hold two 32-bit numbers: an image and a step; a step's origin and a variable.
    std::unordered_map<std::uint64_t, OriginId> m_idsOfSteps;
    std::unordered_map<std::uint64_t, OriginId> m_idsWithVariables;
    std::unordered_map<std::uint64_t, Instruction> m_instructions;
    /// For Detail::Instructions: by the instruction's address, which several steps may share; and by origin.
    std::map<std::tuple<std::uint64_t, PlaceId, Ops>, OriginId> m_idsOfAddresses;
    Column<Definitions::Step> m_steps;
};

} // namespace cachescope
