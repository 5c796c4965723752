#pragma once

#include "engine/features/programs/diagnosis/majority.h"
#include "engine/features/programs/recording/call_stacks.h"
#include "engine/features/programs/recording/replay.h"

namespace cachescope {

/// A difference of two addresses, in bytes.
using AddressStep = std::int64_t;

inline std::uint64_t lengthOf(AddressStep step)
{
    return step < 0 ? 0 - static_cast<std::uint64_t>(step) : static_cast<std::uint64_t>(step);
}

using SiteId = std::uint32_t;
/// An attributed reference carries one of these in place of its origin.
using AccessorId = OriginId;

/// One line of the program's own code, with one variable. Where no own line is known, the place is the instruction's.
struct Site
{
    PlaceId place{};
    VariableId variable{};

    auto operator<=>(const Site&) const = default;
};

/// One instruction, as far as it works for one site, and how its address moves. Steps are taken by instruction, since
/// an unrolled loop mixes those of a line.
struct Accessor
{
    SiteId site = 0;
    Ops ops = Ops::None;
    /// Whether the instruction is in library code that the site's line has called.
    bool isCalled = false;
    /// The instruction's own place, which differs from the site's for library code.
    PlaceId place{};
    /// The size of its references. If that is known: the block that one of them lay in, and where if that is an array.
    std::uint32_t size = 0;
    std::optional<MemoryBlock> block = {};
    std::optional<Bytes> offsetInArray = {};
    /// At the first data level. It is filled in after the replay.
    std::uint64_t misses = 0;

    std::uint64_t references = 0;
    std::uint64_t lastAddress = 0;
    AddressStep lastStep = 0;
    Majority<AddressStep> steps = {};

    /// A sweep is a series of the usual step. A repeat is a sweep that starts within a line of where the last started.
    std::uint64_t sweepStart = 0;
    std::uint64_t sweeps = 0;
    std::uint64_t repeats = 0;
};

/// Charges each data reference of a replay to its accessor, and so to the program's own line.
class Attribution
{
public:
    /// `replay` has Detail::Instructions, and must outlive this. `line` is the size of a first-level cache line.
    Attribution(const Replay& replay, Bytes line);

    /// Takes the replay's latest batch. Writes each reference to `attributed` with its AccessorId, and to `keepsStep`
    /// whether it has moved by the same step as its accessor's reference before.
    void attribute(std::span<const Reference> references, Reference* attributed, std::uint8_t* keepsStep);
    /// Forgets the counts of the warm-up.
    void startCounting();

    const std::vector<Accessor>& accessors() const { return m_accessors; }
    const std::vector<Site>& sites() const { return m_sites; }
    /// Whether there were so many accessors that some library code was no longer charged to its caller.
    bool hasLostCallers() const { return m_hasLostCallers; }

private:
    /// What is needed of an origin for each reference, with the accessor that it had for its latest caller.
    struct KnownOrigin
    {
        PlaceId ownPlace{};
        StepRole role = StepRole::None;
        bool hasLine = false;
        PlaceId caller{UINT32_MAX};
        AccessorId accessor = 0;
    };

    /// The innermost own line among a thread's calls in progress.
    struct Caller
    {
        PlaceId ownPlace{};
        /// The same, or with no own line the innermost call from code with no lines. A stripped program's call of a
        /// library says more than the library's line.
        PlaceId anyPlace{};
    };

    Caller follow(OriginId origin, std::uint64_t slot);
    AccessorId accessorFor(OriginId origin, PlaceId ownPlace);
    void noteJump(Accessor& accessor, std::uint64_t address) const;

    const Replay& m_replay;
    Bytes m_line;
    CallStacks<Caller> m_stacks;
    std::vector<KnownOrigin> m_origins;
    std::vector<Accessor> m_accessors;
    std::vector<Site> m_sites;
    /// The key holds an origin and an own place.
    std::unordered_map<std::uint64_t, AccessorId> m_accessorIds;
    std::map<Site, SiteId> m_siteIds;
    bool m_hasLostCallers = false;
};

} // namespace cachescope
