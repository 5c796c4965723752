#include "engine/features/programs/diagnosis/byte_strip.h"

#include "engine/core/text.h"

#include <fmt/format.h>

namespace cachescope {
namespace {

std::string firstFew(std::vector<std::string> names)
{
    constexpr std::size_t mostNamed = 6;
    if (names.size() > mostNamed) {
        names[mostNamed - 1] = fmt::format("and {} more", names.size() - mostNamed + 1);
        names.resize(mostNamed);
    }
    return joined(names, ", ");
}

} // namespace

Bytes ByteStrip::size() const
{
    std::uint64_t sum = 0;
    for (const Part& part : parts)
        sum += part.size.count();
    return Bytes(sum);
}

Bytes ByteStrip::countOf(Use use) const
{
    std::uint64_t sum = 0;
    for (const Part& part : parts)
        sum += part.use == use ? part.size.count() : 0;
    return Bytes(sum);
}

void ByteStrip::addByte(Use use, const std::string& field)
{
    if (parts.empty() || parts.back().use != use || parts.back().field != field)
        parts.push_back({Bytes(), use, field});
    parts.back().size = Bytes(parts.back().size.count() + 1);
}

std::string ByteStrip::fieldsOf(Use use) const
{
    std::vector<std::string> names;
    for (const Part& part : parts) {
        const std::string name = '`' + part.field + '`';
        if (part.use == use && !part.field.empty() && (names.empty() || names.back() != name))
            names.push_back(name);
    }
    return firstFew(names);
}

std::string ByteStrip::rangesOf(Use use) const
{
    std::vector<std::string> ranges;
    std::uint64_t start = 0;
    std::uint64_t end = 0;
    for (std::size_t at = 0; at < parts.size(); ++at) {
        end += parts[at].size.count();
        if (parts[at].use != use)
            start = end;
        else if (at + 1 == parts.size() || parts[at + 1].use != use)
            ranges.push_back(end - start == 1 ? std::to_string(start) : fmt::format("{} to {}", start, end - 1));
    }
    return firstFew(ranges);
}

} // namespace cachescope
