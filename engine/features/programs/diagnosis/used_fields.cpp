#include "engine/features/programs/diagnosis/used_fields.h"

#include <fmt/format.h>

namespace cachescope {
namespace {

/// Null for padding.
using FieldsByOffset = std::vector<const Layout::Field*>;

FieldsByOffset fieldsByOffset(const Layout& layout)
{
    FieldsByOffset fields(layout.size.count());
    for (const Layout::Field& field : layout.fields)
        std::fill_n(fields.begin() + static_cast<std::ptrdiff_t>(field.offset.count()), field.size.count(), &field);
    return fields;
}

std::vector<bool> usedOffsetsOf(const SiteEvidence& site, std::uint64_t stride)
{
    std::vector<bool> isUsed(stride);
    for (const std::vector<Accessor>* accessors : {&site.accessors, &site.companions}) {
        for (const Accessor& accessor : *accessors) {
            // What runs far less often is outside the loop.
            const bool isInLoop = 16 * accessor.references >= site.accessors.front().references;
            const std::uint64_t step = lengthOf(regularStepOf(accessor).value_or(0));
            if (!accessor.offsetInArray || !isInLoop || step == 0 || step % stride != 0)
                continue;
            for (std::uint64_t byte = 0; byte < std::min<std::uint64_t>(accessor.size, stride); ++byte)
                isUsed[(accessor.offsetInArray->count() + byte) % stride] = true;
        }
    }
    return isUsed;
}

/// A block of the site that reaches into the `size` bytes from `start` on.
std::optional<MemoryBlock> blockAround(const SiteEvidence& site, std::uint64_t start, std::uint64_t size)
{
    for (const Accessor& accessor : site.accessors) {
        const std::optional<MemoryBlock>& block = accessor.block;
        if (block && block->start < start + size && start < block->start + block->size.count())
            return block;
    }
    return std::nullopt;
}

} // namespace

ByteStrip usedBytesOf(const SiteEvidence& site, Bytes stride, const Layout* layout)
{
    if (stride == Bytes() || stride > Layout::largestSize || !site.accessors.front().offsetInArray)
        return {};
    const std::vector<bool> isUsed = usedOffsetsOf(site, stride.count());
    const FieldsByOffset fields = layout ? fieldsByOffset(*layout) : FieldsByOffset(stride.count());
    const std::string noName;
    ByteStrip strip;
    for (std::size_t offset = 0; offset < isUsed.size(); ++offset) {
        const Layout::Field* field = fields[offset];
        const ByteStrip::Use unused = layout && !field ? ByteStrip::Use::Padding : ByteStrip::Use::Unused;
        strip.addByte(isUsed[offset] ? ByteStrip::Use::Used : unused, field ? field->name : noName);
    }
    const bool isFit = strip.countOf(ByteStrip::Use::Used) > Bytes() && strip.parts.size() <= ByteStrip::mostParts;
    return isFit ? strip : ByteStrip();
}

ByteStrip sharedBytesOf(const SiteEvidence& site, Bytes line, const Layout* layout)
{
    const std::uint64_t start = site.sharing.line * line.count();
    const MemoryBlock block = layout ? blockAround(site, start, line.count()).value_or(MemoryBlock()) : MemoryBlock();
    const FieldsByOffset fields = layout ? fieldsByOffset(*layout) : FieldsByOffset();
    const std::uint64_t elements = fields.empty() ? 0 : block.size.count() / fields.size();
    ByteStrip strip;
    for (std::uint64_t byte = 0; byte < std::min<std::uint64_t>(line.count(), ByteStrip::mostParts); ++byte) {
        const ByteMask bit = ByteMask{1} << byte / std::max<std::uint64_t>(line.count() / 64, 1);
        const std::uint64_t offset = start + byte - block.start;
        const bool isInElement = offset < elements * fields.size();
        const Layout::Field* field = isInElement ? fields[offset % fields.size()] : nullptr;
        ByteStrip::Use use = isInElement && !field ? ByteStrip::Use::Padding : ByteStrip::Use::Unused;
        if ((site.sharing.own & bit) != 0)
            use = ByteStrip::Use::OwnThread;
        else if ((site.sharing.other & bit) != 0)
            use = ByteStrip::Use::OtherThread;
        if (field && elements > 1)
            strip.addByte(use, fmt::format("[{}].{}", offset / fields.size(), field->name));
        else
            strip.addByte(use, field ? field->name : "");
    }
    return strip;
}

} // namespace cachescope
