#include "places.h"

#include "output.h"

#include <pub_tool_deduppoolalloc.h>
#include <pub_tool_libcprint.h>

enum { LongestPath = 4096 };

typedef struct
{
    ULong file;
    ULong line;
    ULong function;
    ULong object;
    ULong offset;
} Place;

static UInt numberOf(Place place)
{
    static DedupPoolAlloc* places;
    static UInt count;
    if (!places)
        places = VG_(newDedupPA)(65536, sizeof(ULong), VG_(malloc), "places", VG_(free));
    const UInt number = VG_(allocFixedEltDedupPA)(places, sizeof place, &place);
    if (number > count) {
        const ULong fields[] = {place.file, place.line, place.function, place.object, place.offset};
        define(WirePlace, fields, sizeof fields / sizeof *fields);
        count = number;
    }
    return number;
}

static Place locate(const DebugInfo* object, Addr address)
{
    if (!object)
        return (Place){.offset = address};
    return (Place){.object = defineText(VG_(DebugInfo_get_filename)(object)),
                   .offset = address - (Addr)VG_(DebugInfo_get_text_bias)(object)};
}

/// Null if there is none.
static const HChar* pathOf(Addr address, UInt* line)
{
    static HChar path[LongestPath];
    const HChar* file = NULL;
    const HChar* folder = NULL;
    if (!VG_(get_filename_linenum)(VG_(current_DiEpoch)(), address, &file, &folder, line) || *line == 0)
        return NULL;
    const Bool isWhole = *file == '/' || !*folder;
    VG_(snprintf)(path, sizeof path, "%s%s%s", isWhole ? "" : folder, isWhole ? "" : "/", file);
    return path;
}

static UInt functionOf(Addr address)
{
    const HChar* name = NULL;
    return VG_(get_fnname)(VG_(current_DiEpoch)(), address, &name) ? defineText(name) : 0;
}

UInt placeInObject(const DebugInfo* object, Addr address)
{
    return numberOf(locate(object, address));
}

UInt placeOfInstruction(Addr address)
{
    const DiEpoch epoch = VG_(current_DiEpoch)();
    UInt line = 0;
    const HChar* path = pathOf(address, &line);
    const DebugInfo* object = path ? NULL : VG_(find_DebugInfo)(epoch, address);
    Place place = path ? (Place){.file = defineText(path), .line = line} : locate(object, address);
    // Linkage tables lie outside an object's text, but in its file.
    const HChar* mappedFile = NULL;
    if (!path && !object && VG_(get_objname)(epoch, address, &mappedFile))
        place = (Place){.object = defineText(mappedFile)};
    place.function = functionOf(address);
    return numberOf(place);
}

Bool isOfTheSystem(const HChar* path)
{
    static const HChar* const prefixes[] = {"/usr/include/", "/usr/lib", "/lib/", "/lib64/", "/rustc/"};
    for (UInt i = 0; i < sizeof prefixes / sizeof *prefixes; ++i) {
        if (VG_(strncmp)(path, prefixes[i], VG_(strlen)(prefixes[i])) == 0)
            return True;
    }
    return VG_(strstr)(path, "/include/c++/") != NULL;
}

/// Valgrind gives inlined calls only as text, which ends in "(PATH:LINE)".
static UInt ownPlaceIn(const HChar* description, Addr address)
{
    static HChar path[LongestPath];
    const HChar* start = NULL;
    for (const HChar* at = description; (at = VG_(strstr)(at, " (")); at += 2)
        start = at + 2;
    const HChar* colon = start ? VG_(strrchr)(start, ':') : NULL;
    if (!colon || colon - start >= LongestPath)
        return 0;
    VG_(strlcpy)(path, start, (SizeT)(colon - start) + 1);
    const ULong line = VG_(strtoull10)(colon + 1, NULL);
    if (line == 0 || isOfTheSystem(path))
        return 0;
    return numberOf((Place){.file = defineText(path), .line = line, .function = functionOf(address)});
}

UInt ownPlaceOfInstruction(Addr address)
{
    const DiEpoch epoch = VG_(current_DiEpoch)();
    const HChar* object = NULL;
    UInt line = 0;
    if (!VG_(get_objname)(epoch, address, &object) || isOfTheSystem(object))
        return 0;
    const HChar* path = pathOf(address, &line);
    if (!path)
        return 0;
    if (!isOfTheSystem(path))
        return placeOfInstruction(address);
    UInt place = 0;
    InlIPCursor* cursor = VG_(new_IIPC)(epoch, address);
    while (place == 0 && VG_(next_IIPC)(cursor))
        place = ownPlaceIn(VG_(describe_IP)(epoch, address, cursor), address);
    VG_(delete_IIPC)(cursor);
    return place;
}
