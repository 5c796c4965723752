#include "engine/formats/column_names.h"

#include "engine/core/text.h"

namespace cachescope {
namespace {

/// Best first. "id" comes last, since it often numbers the rows.
constexpr auto keyNames = std::to_array<std::string_view>({
    "key keys cachekey anonymizedkey objectid objid object obj",
    "url uri path requesturi csuristem",
    "address addresses addr vaddr memoryaddress lba lbn sector offset iooffset",
    "block blocks blockid blocknumber page pages pageid pagenumber item itemid reference",
    "id",
});

constexpr auto otherNames = std::to_array<std::pair<Role, std::string_view>>({
    {Role::Size, "size objectsize objsize valuesize bytes sizebytes length len iosize bytessent scbytes"},
    {Role::KeySize, "keysize"},
    {Role::Time, "time timestamp ts optime clocktime date datetime timems timeus timestampms timestampus"},
    {Role::Op, "op operation opcode type iotype optype accesstype rw method command cmd csmethod"},
    {Role::Volume, "device deviceid dev volume volumeid disk disknumber diskid asu hostname lun"},
    {Role::Repeats, "opcount"},
});

} // namespace

std::string simplifiedName(std::string_view name)
{
    std::string simple;
    for (const char c : lowerCased(name.substr(0, name.find_first_of("([", 1)))) {
        if (!contains(" \t_-./#", std::string_view(&c, 1)))
            simple += c;
    }
    // No-break spaces, in UTF-8 or a code page.
    while (simple.ends_with('\xa0'))
        simple.resize(simple.size() - (simple.ends_with("\u00a0") ? 2 : 1));
    return simple;
}

Role roleByName(std::string_view name)
{
    const std::string simple = simplifiedName(name);
    for (const auto& [role, names] : otherNames) {
        if (isOneOf(simple, names))
            return role;
    }
    return Role::Ignored;
}

std::optional<std::size_t> keyColumnByName(const std::vector<std::string_view>& names)
{
    for (const std::string_view candidates : keyNames) {
        for (std::size_t column = 0; column < names.size(); ++column) {
            if (isOneOf(simplifiedName(names[column]), candidates))
                return column;
        }
    }
    return std::nullopt;
}

bool isValue(std::string_view field)
{
    return parseNumber(field) || parseTimeNumber(field) || parseDateTime(field, DateOrder::DayFirst)
           || parseDateTime(field, DateOrder::MonthFirst);
}

} // namespace cachescope
