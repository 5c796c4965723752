#pragma once

#include <compare>
#include <memory>
#include <span>
#include <string_view>

namespace cachescope {

/// What all playbacks of one kind have in common. The defaults are those of a plain cache.
struct PlaybackKind
{
    /// For the start of a headline. A plain cache has none.
    std::string_view title = {};
    /// For the middle of a sentence, with its article.
    std::string_view description = "a plain cache";
    /// What an access and an item with a size are called.
    std::string_view access = "access";
    std::string_view accesses = "accesses";
    std::string_view sizedItem = "object";
    /// Follows the title of a chart of reuse distances, to say what those distances leave out.
    std::string_view reuseCaveat = {};
    /// Stands in a table in place of the figures of a policy that cannot run under this playback.
    std::string_view unusableLabel = {};
    /// Whether a record can write, delete or expire its key. The trace's accesses are then its reads alone.
    bool playsCommands = false;
    /// Whether the reuse distances give LRU's misses, and the first uses the floor under every cache. If not, every
    /// figure is simulated.
    bool hasOnePassCurves = true;
    /// The causes that misses are divided into, separated by spaces, as columns and saved files name them.
    std::string_view missCauses = {};
};

class Playback;

/// The settings and the behaviour of a playback that is not plain. A feature derives one class from this and from the
/// interface of each layer that needs something of it: ReadingRules, SimulationRules, ReportingRules and SavingRules.
class PlaybackRules
{
public:
    virtual ~PlaybackRules() = default;

    virtual const PlaybackKind& kind() const = 0;
    /// `other` is of the same kind.
    virtual std::strong_ordering compare(const PlaybackRules& other) const = 0;
    virtual Playback canonical() const = 0;
    virtual Playback usual() const = 0;
};

/// How a trace is played through a cache: plainly, with every record an access, or by the rules of a feature.
class Playback
{
public:
    /// The plain playback.
    Playback() = default;
    explicit Playback(std::shared_ptr<const PlaybackRules> rules)
        : m_rules(std::move(rules))
    {
    }

    bool isPlain() const { return !m_rules; }
    const PlaybackKind& kind() const;
    bool isOfSameKind(const Playback& other) const { return &kind() == &other.kind(); }

    /// The rules through one of their interfaces. Null for the plain playback.
    template <typename Interface>
    const Interface* rules() const
    {
        return dynamic_cast<const Interface*>(m_rules.get());
    }

    /// The same value for all playbacks that give the same results, so that they share their simulations.
    Playback canonical() const { return m_rules ? m_rules->canonical() : *this; }
    /// The playback of this kind with default settings.
    Playback usual() const { return m_rules ? m_rules->usual() : *this; }

    std::strong_ordering operator<=>(const Playback& other) const;
    bool operator==(const Playback& other) const { return std::is_eq(*this <=> other); }

private:
    std::shared_ptr<const PlaybackRules> m_rules;
};

/// The usual playback of each kind but the plain one. engine/features/feature_table.cpp lists them.
std::span<const Playback> allPlaybacks();

} // namespace cachescope
