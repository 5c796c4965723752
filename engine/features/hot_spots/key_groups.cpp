#include "engine/features/hot_spots/key_groups.h"

#include "engine/core/errors.h"
#include "engine/core/humanize.h"
#include "engine/core/text.h"

#include <fmt/format.h>

#include <algorithm>
#include <unordered_map>

namespace cachescope {
namespace {

constexpr std::size_t mostParts = 16;
constexpr std::size_t deepest = 6;

class Grouper
{
public:
    Grouper(const KeyNames& names, std::span<const KeyUses> uses, const std::stop_token& stop)
        : m_names(names)
        , m_uses(uses)
        , m_stop(stop)
    {
    }

    KeyGroup all()
    {
        Part everything{{"All"}, {}};
        for (KeyId id = 0; id < m_uses.size(); ++id) {
            if (m_uses[id].accesses > 0)
                add(everything, id);
        }
        m_all = everything.group;
        return expanded(std::move(everything), 0);
    }

private:
    struct Part
    {
        KeyGroup group;
        std::vector<KeyId> ids;
    };

    bool isHotter(KeyId one, KeyId other) const
    {
        return std::tuple(m_uses[one].misses, m_uses[one].accesses, other)
               > std::tuple(m_uses[other].misses, m_uses[other].accesses, one);
    }

    void add(Part& part, KeyId id) const
    {
        KeyGroup& group = part.group;
        group.hottest = group.keys++ == 0 || isHotter(id, group.hottest) ? id : group.hottest;
        group.accesses += m_uses[id].accesses;
        group.misses += m_uses[id].misses;
        part.ids.push_back(id);
    }

    /// Makes a part for each label that `labelOf` gives. A key with no label becomes a part of its own, if it is among
    /// the `mostParts` hottest of such keys.
    template <typename Label, typename LabelOf, typename NameOf>
    std::vector<Part> partition(std::span<const KeyId> ids, const LabelOf& labelOf, const NameOf& nameOf) const
    {
        std::unordered_map<Label, Part> labelled;
        std::vector<KeyId> alone;
        for (const KeyId id : ids) {
            if (const std::optional<Label> label = labelOf(id))
                add(labelled[*label], id);
            else
                alone.push_back(id);
        }
        std::vector<Part> parts;
        for (auto& [label, part] : labelled) {
            part.group.name = nameOf(label, part.ids);
            parts.push_back(std::move(part));
        }
        const auto kept = alone.begin() + static_cast<std::ptrdiff_t>(std::min(alone.size(), mostParts));
        std::partial_sort(alone.begin(), kept, alone.end(),
                          [this](KeyId one, KeyId other) { return isHotter(one, other); });
        std::for_each(alone.begin(), kept, [&](KeyId id) { add(parts.emplace_back(), id); });
        return parts;
    }

    std::vector<Part> byKey(std::span<const KeyId> ids) const
    {
        return partition<int>(
            ids, [](KeyId) { return std::optional<int>(); }, [](int, auto&) { return ""; });
    }

    std::vector<Part> bySpace(std::span<const KeyId> ids) const
    {
        return partition<std::uint32_t>(
            ids, [this](KeyId id) { return m_names.spaceOf(id); },
            [this](std::uint32_t space, auto&) {
                if (space == 0 || space == Key::textSpace)
                    return std::string(space == 0 ? "Numbers" : "Names");
                return printable(m_names.nameOfSpace(space));
            });
    }

    /// Groups the keys by the highest digit in which their addresses differ.
    std::vector<Part> byAddress(std::span<const KeyId> ids) const
    {
        const auto extremes = [this](std::span<const KeyId> some) {
            const auto [low, high] = std::ranges::minmax(some, {}, [this](KeyId id) { return m_names.addressOf(id); });
            return std::pair(m_names.addressOf(low), m_names.addressOf(high));
        };
        const auto [lowest, highest] = extremes(ids);
        const std::uint64_t base = m_names.areInHex() ? 16 : 10;
        std::uint64_t width = 1;
        while (lowest / width / base != highest / width / base)
            width *= base;
        return partition<std::uint64_t>(
            ids, [&](KeyId id) { return m_names.addressOf(id) / width; },
            [&](std::uint64_t, auto& own) {
                const auto [first, last] = extremes(own);
                return m_names.addressText(first) + " to " + m_names.addressText(last);
            });
    }

    /// Groups the keys by their text up to the first separator after the prefix that they all share.
    std::vector<Part> byPrefix(std::span<const KeyId> ids, std::string_view separators) const
    {
        std::string_view common = m_names.textOf(ids.front());
        for (const KeyId id : ids)
            common = common.substr(0, std::ranges::mismatch(common, m_names.textOf(id)).in1 - common.begin());
        const auto prefixOf = [&](KeyId id) {
            const std::string_view text = m_names.textOf(id);
            const std::size_t end = text.find_first_of(separators, common.size());
            return end == std::string_view::npos ? std::nullopt : std::optional(text.substr(0, end + 1));
        };
        return partition<std::string_view>(ids, prefixOf,
                                           [](std::string_view prefix, auto&) { return printable(prefix) + "…"; });
    }

    std::vector<Part> split(std::span<const KeyId> ids) const
    {
        const std::uint32_t space = m_names.spaceOf(ids.front());
        if (std::ranges::any_of(ids, [&](KeyId id) { return m_names.spaceOf(id) != space; }))
            return bySpace(ids);
        if (space != Key::textSpace)
            return byAddress(ids);
        std::vector<Part> parts = byPrefix(ids, "/:|?");
        const bool groups = std::ranges::any_of(parts, [](const Part& part) { return part.group.keys > 1; });
        return groups ? std::move(parts) : byPrefix(ids, "._-=");
    }

    KeyGroup expanded(Part part, std::size_t depth) const
    {
        throwIfStopped(m_stop);
        KeyGroup group = std::move(part.group);
        group.nameOfHottest = group.keys > 0 ? m_names[group.hottest] : "";
        if (group.keys <= 1 && depth > 0)
            group.name = group.nameOfHottest;
        if (group.keys == 0 || (group.keys == 1 && depth > 0))
            return group;
        const bool matters = 200 * group.misses >= m_all.misses || 200 * group.accesses >= m_all.accesses;
        std::vector<Part> parts = matters && depth < deepest && group.keys > 1 && (depth == 0 || group.keys > mostParts)
                                      ? split(part.ids)
                                      : byKey(part.ids);
        std::ranges::sort(parts, std::greater(), [](const Part& one) {
            return std::tuple(one.group.misses, one.group.accesses, ~one.group.hottest);
        });
        KeyGroup rest{{}, group.keys, group.accesses, group.misses, group.hottest, group.nameOfHottest};
        for (Part& one : std::span(parts).first(std::min(parts.size(), mostParts))) {
            const KeyGroup& listed = group.parts.emplace_back(expanded(std::move(one), depth + 1));
            rest.keys -= listed.keys;
            rest.accesses -= listed.accesses;
            rest.misses -= listed.misses;
        }
        rest.name = groupedDigits(rest.keys) + " more";
        if (rest.keys > 0)
            group.parts.push_back(std::move(rest));
        return group;
    }

    const KeyNames& m_names;
    std::span<const KeyUses> m_uses;
    const std::stop_token& m_stop;
    KeyGroup m_all;
};

} // namespace

KeyGroup groupKeys(const KeyNames& names, std::span<const KeyUses> uses, const std::stop_token& stop)
{
    return Grouper(names, uses, stop).all();
}

} // namespace cachescope
