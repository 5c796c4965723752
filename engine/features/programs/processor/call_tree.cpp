#include "engine/features/programs/processor/call_tree.h"

#include "engine/core/hashing.h"
#include "engine/features/programs/processor/hierarchy.h"
#include "engine/features/programs/recording/call_stacks.h"

namespace cachescope {
namespace {

using NodeId = std::uint32_t;
constexpr OriginId noOrigin = UINT32_MAX;
/// A node has a label for each of read, write, modify and fetch.
constexpr std::uint32_t labelsOfNode = 4;

/// Labels each reference of a replay with its node.
class PathFinder
{
public:
    struct Path
    {
        NodeId parent = 0;
        OriginId site = noOrigin;
        OriginId entry = noOrigin;
        std::uint32_t depth = 0;
        std::uint64_t calls = 0;
    };

    explicit PathFinder(const Replay& replay)
        : m_replay(replay)
    {
    }

    std::span<const Reference> label(std::span<const Reference> references, bool isCounted)
    {
        learnOrigins();
        if (std::exchange(m_turn, m_replay.turns().turn()) != m_replay.turns().turn()) {
            m_stacks.switchTo(m_replay.turns().running());
            resume();
        }
        m_labelled.assign(references.begin(), references.end());
        for (Reference& reference : m_labelled) {
            const OriginId origin = reference.origin;
            const KnownOrigin& known = m_origins[origin];
            if (known.function != m_function) [[unlikely]]
                enter(origin, isCounted);
            reference.origin = m_node * labelsOfNode + known.label;
            if (known.role != StepRole::None) [[unlikely]]
                follow(origin, reference.address);
        }
        return m_labelled;
    }

    const std::vector<Path>& paths() const { return m_paths; }
    bool isPruned() const { return m_isPruned; }

private:
    using FunctionKey = std::uint64_t;
    static constexpr FunctionKey noFunction = UINT64_MAX;

    struct Call
    {
        NodeId caller = 0;
        OriginId site = noOrigin;

        bool operator==(const Call&) const = default;
    };

    struct KnownOrigin
    {
        FunctionKey function = 0;
        std::uint8_t label = 0;
        StepRole role = StepRole::None;
        /// The latest call under which a function was entered here, and the node that it gave. They save a look-up.
        Call call{UINT32_MAX};
        NodeId node = 0;
    };

    void learnOrigins()
    {
        const Origins& origins = m_replay.origins();
        while (m_origins.size() < origins.size()) {
            const Origin& origin = origins[static_cast<OriginId>(m_origins.size())];
            const auto function = static_cast<std::uint64_t>(origins.symbols()[origin.place].function);
            m_origins.push_back({function << 32U | static_cast<std::uint64_t>(origin.functionFile),
                                 static_cast<std::uint8_t>(static_cast<unsigned>(origin.ops) - 1), origin.role});
        }
    }

    /// After a return or a change of thread, the next reference tells the function, and is no new call of it.
    void resume()
    {
        m_function = noFunction;
        m_isResuming = true;
    }

    void follow(OriginId origin, std::uint64_t slot)
    {
        m_stacks.leave(slot);
        resume();
        if (m_origins[origin].role == StepRole::Call) {
            // A longjmp may have left frames, so the caller's node is found anew.
            m_stacks.call(slot, {nodeOf(origin), origin});
            m_isResuming = false;
        }
    }

    void enter(OriginId origin, bool isCounted)
    {
        m_function = m_origins[origin].function;
        m_node = nodeOf(origin);
        if (!std::exchange(m_isResuming, false) && isCounted && m_node != m_stacks.innermost().caller)
            ++m_paths[m_node].calls;
    }

    NodeId nodeOf(OriginId origin)
    {
        KnownOrigin& known = m_origins[origin];
        if (const Call call = m_stacks.innermost(); known.call != call) {
            known.call = call;
            known.node = findNode(call, origin);
        }
        return known.node;
    }

    NodeId findNode(Call call, OriginId origin)
    {
        const FunctionKey function = m_origins[origin].function;
        const Path& caller = m_paths[call.caller];
        if (call.caller != 0 && m_origins[caller.entry].function == function)
            return call.caller;
        const Key key{call.caller, call.site == noOrigin ? PlaceId() : m_replay.origins()[call.site].place, function};
        if (const auto found = m_ids.find(key); found != m_ids.end())
            return found->second;
        // Functions that call each other make paths without end. Deep ones give way first, to leave room for what a
        // program does later.
        constexpr std::size_t mostNodes = 200'000;
        constexpr std::size_t depthWithHalf = 16;
        if (m_paths.size() * (caller.depth + depthWithHalf) >= mostNodes * depthWithHalf) {
            m_isPruned = true;
            return call.caller;
        }
        m_paths.push_back({call.caller, call.site, origin, caller.depth + 1});
        return m_ids[key] = static_cast<NodeId>(m_paths.size() - 1);
    }

    using Key = std::tuple<NodeId, PlaceId, FunctionKey>;
    struct Hash
    {
        std::size_t operator()(const Key& key) const
        {
            const auto [caller, site, function] = key;
            return mixBits(mixBits(function) ^ std::uint64_t{caller} << 32U ^ static_cast<std::uint64_t>(site));
        }
    };

    const Replay& m_replay;
    CallStacks<Call> m_stacks;
    std::vector<KnownOrigin> m_origins;
    std::vector<Path> m_paths{1};
    std::unordered_map<Key, NodeId, Hash> m_ids;
    std::vector<Reference> m_labelled;
    std::uint64_t m_turn = 0;
    FunctionKey m_function = noFunction;
    NodeId m_node = 0;
    bool m_isResuming = false;
    bool m_isPruned = false;
};

std::set<TextId> ownFunctionsIn(const Definitions& definitions)
{
    std::set<TextId> functions;
    for (const Definitions::Image& image : definitions.images()) {
        for (const Definitions::Step& step : image.steps) {
            if (step.ownPlace != PlaceId())
                functions.insert(definitions.symbols()[step.ownPlace].function);
        }
    }
    return functions;
}

void addOwnCounts(const Hierarchy& hierarchy, const Processor& processor, NodeId id, CallTree::Node& node)
{
    for (std::uint32_t label = 0; label < labelsOfNode; ++label) {
        for (const ReferenceKind kind : allReferenceKinds) {
            const auto first = kind == ReferenceKind::Fetch ? processor.firstFetchLevel() : processor.firstDataLevel();
            for (const Level level : allLevels) {
                const MissCounts counts =
                    hierarchy.countsOfLabel(level, id * labelsOfNode + label, static_cast<Ops>(label + 1), kind);
                node.counts[level] += counts;
                node.references[kind] += level == first ? counts.references : 0;
            }
        }
    }
}

void addToParents(std::vector<CallTree::Node>& nodes)
{
    for (std::size_t id = nodes.size(); id-- > 1;) {
        CallTree::Node& parent = nodes[nodes[id].parent];
        for (const Level level : allLevels)
            parent.counts[level] += nodes[id].counts[level];
        for (const ReferenceKind kind : allReferenceKinds)
            parent.references[kind] += nodes[id].references[kind];
    }
}

} // namespace

CallTree callTreeOf(const ReferenceRange& range, const Processor& processor, const std::stop_token& stop)
{
    if (range.log->isFinished() && !range.log->definitions().hasCallsAndThreads())
        return {};
    Hierarchy hierarchy(processor);
    // A fetch that is thinned out would not be known by its path.
    Replay replay(range, Detail::Calls, {.dropsAll = hierarchy.thinning().dropsAll});
    PathFinder finder(replay);
    hierarchy.simulateLabelled(
        replay, {std::bind_front(&PathFinder::label, &finder), [&] { return finder.paths().size() * labelsOfNode; }},
        stop);
    if (!replay.definitions().hasCallsAndThreads())
        return {};
    replay.findFunctions();

    const Origins& origins = replay.origins();
    const std::set<TextId> ownFunctions = ownFunctionsIn(replay.definitions());
    CallTree tree{{}, {Culprit()}, finder.isPruned()};
    std::map<OriginId, std::uint32_t> lineIndexes{{noOrigin, 0}};
    const auto lineOf = [&](OriginId origin) {
        const auto [entry, isNew] = lineIndexes.try_emplace(origin, static_cast<std::uint32_t>(tree.lines.size()));
        if (isNew)
            tree.lines.push_back(culpritOf(origins[origin], origins.symbols(), Grouping::Line));
        return entry->second;
    };
    for (const PathFinder::Path& path : finder.paths()) {
        const bool isOwn =
            path.entry != noOrigin && ownFunctions.contains(origins.symbols()[origins[path.entry].place].function);
        tree.nodes.push_back({path.parent, lineOf(path.site), lineOf(path.entry), isOwn, path.calls});
        addOwnCounts(hierarchy, processor, static_cast<NodeId>(tree.nodes.size() - 1), tree.nodes.back());
    }
    addToParents(tree.nodes);
    return tree;
}

} // namespace cachescope
