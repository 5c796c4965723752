#include "engine/features/programs/recording/layout.h"

#include "engine/core/text.h"
#include "engine/features/programs/recording/frames.h"

namespace cachescope {
namespace {

void appendLayoutName(std::string_view name, std::string& payload)
{
    name = name.substr(0, Layout::longestName);
    appendNumbers({name.size()}, payload);
    payload += name;
}

std::string readLayoutName(NumberReader& reader)
{
    return printable(reader.text().substr(0, Layout::longestName));
}

} // namespace

void Layout::appendTo(std::string& payload) const
{
    appendLayoutName(name, payload);
    appendNumbers({size.count(), fields.size()}, payload);
    for (const Field& field : fields) {
        appendLayoutName(field.name, payload);
        appendNumbers({field.offset.count(), field.size.count()}, payload);
    }
}

Layout Layout::read(NumberReader& reader)
{
    Layout layout{readLayoutName(reader), Bytes(reader.atMost(largestSize.count())), {}};
    layout.fields.resize(reader.atMost(mostFields));
    for (Field& field : layout.fields) {
        field.name = readLayoutName(reader);
        field.offset = Bytes(reader.atMost(layout.size.count()));
        field.size = Bytes(reader.atMost(layout.size.count() - field.offset.count()));
    }
    return layout;
}

} // namespace cachescope
