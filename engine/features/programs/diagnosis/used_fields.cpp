#include "engine/features/programs/diagnosis/used_fields.h"

#include "engine/core/text.h"

#include <fmt/format.h>

namespace cachescope {
namespace {

constexpr std::size_t mostNamed = 6;

std::string firstFew(std::vector<std::string> names)
{
    if (names.size() > mostNamed) {
        names[mostNamed - 1] = fmt::format("and {} more", names.size() - mostNamed + 1);
        names.resize(mostNamed);
    }
    return joined(names, ", ");
}

bool usesField(const std::vector<bool>& isUsed, const Layout::Field& field)
{
    const auto first = isUsed.begin() + static_cast<std::ptrdiff_t>(field.offset.count());
    const auto end = first + static_cast<std::ptrdiff_t>(field.size.count());
    return std::find(first, end, true) != end;
}

} // namespace

Bytes UsedBytes::count() const
{
    return Bytes(static_cast<std::uint64_t>(std::ranges::count(isUsed, true)));
}

std::string UsedBytes::describe() const
{
    std::vector<std::string> names;
    for (const Layout::Field& field : layout ? std::span(layout->fields) : std::span<const Layout::Field>()) {
        if (!field.name.empty() && usesField(isUsed, field))
            names.push_back('`' + field.name + '`');
    }
    return names.empty() ? "offsets " + rangesIn(isUsed) : firstFew(names);
}

bool UsedBytes::coversEveryField() const
{
    return layout
           && std::ranges::all_of(layout->fields, [&](const Layout::Field& field) { return usesField(isUsed, field); });
}

std::optional<UsedBytes> usedBytesOf(const SiteEvidence& site, Bytes stride, const Layout* layout)
{
    if (stride > Layout::largestSize || !site.accessors.front().offsetInArray)
        return std::nullopt;
    // A loop that steps over several elements at a time skips elements, and not fields.
    UsedBytes used{std::vector<bool>(stride.count()), layout && layout->size == stride ? layout : nullptr};
    for (const std::vector<Accessor>* accessors : {&site.accessors, &site.companions}) {
        for (const Accessor& accessor : *accessors) {
            // What runs far less often is outside the loop.
            const bool isInLoop = 16 * accessor.references >= site.accessors.front().references;
            const std::uint64_t step = lengthOf(regularStepOf(accessor).value_or(0));
            if (!accessor.offsetInArray || !isInLoop || step == 0 || step % stride.count() != 0)
                continue;
            for (std::uint64_t byte = 0; byte < std::min<std::uint64_t>(accessor.size, stride.count()); ++byte)
                used.isUsed[(accessor.offsetInArray->count() + byte) % stride.count()] = true;
        }
    }
    return used.count() == Bytes() ? std::nullopt : std::optional(used);
}

std::string rangesIn(const std::vector<bool>& isSet)
{
    std::vector<std::string> ranges;
    for (auto first = std::find(isSet.begin(), isSet.end(), true); first != isSet.end();) {
        const auto end = std::find(first, isSet.end(), false);
        const std::ptrdiff_t start = first - isSet.begin();
        ranges.push_back(end - first == 1 ? std::to_string(start)
                                          : fmt::format("{} to {}", start, end - isSet.begin() - 1));
        first = std::find(end, isSet.end(), true);
    }
    return firstFew(ranges);
}

} // namespace cachescope
