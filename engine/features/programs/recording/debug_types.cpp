#include "engine/features/programs/recording/debug_types.h"

#include "engine/core/descriptor.h"
#include "engine/core/text.h"
#include "engine/features/programs/recorder/wire.h"

#include <dwarf.h>
#include <elfutils/libdw.h>
#include <elfutils/libdwelf.h>
#include <fcntl.h>

#include <algorithm>
#include <filesystem>
#include <memory>
#include <optional>

namespace cachescope {
namespace {

/// Debug information that nests deeper than this is taken as damaged.
constexpr int deepestNesting = 200;

using Entry = Dwarf_Die;

std::string nameOfEntry(Entry entry)
{
    const char* name = ::dwarf_diename(&entry);
    return name ? name : "";
}

std::optional<std::uint64_t> numberIn(Entry entry, unsigned name)
{
    Dwarf_Attribute attribute{};
    Dwarf_Word value = 0;
    if (::dwarf_formudata(::dwarf_attr_integrate(&entry, name, &attribute), &value) != 0)
        return std::nullopt;
    return value;
}

/// The type of a variable or field, a function's result, an array's element or a pointer's target.
std::optional<Entry> typeOf(std::optional<Entry> entry)
{
    Dwarf_Attribute attribute{};
    Entry type{};
    if (!entry || !::dwarf_formref_die(::dwarf_attr_integrate(&*entry, DW_AT_type, &attribute), &type))
        return std::nullopt;
    return type;
}

/// Looks through typedefs and qualifiers, and gives nothing unless the type then has one of these tags.
std::optional<Entry> typeAs(std::optional<Entry> type, std::initializer_list<int> tags)
{
    Entry bare{};
    if (!type || ::dwarf_peel_type(&*type, &bare) != 0 || std::ranges::count(tags, ::dwarf_tag(&bare)) == 0)
        return std::nullopt;
    return bare;
}

std::uint64_t sizeOfType(std::optional<Entry> type)
{
    Dwarf_Word size = 0;
    return type && ::dwarf_aggregate_size(&*type, &size) == 0 ? size : 0;
}

std::vector<Entry> childrenOf(Entry parent)
{
    std::vector<Entry> children;
    Entry child{};
    for (int status = ::dwarf_child(&parent, &child); status == 0; status = ::dwarf_siblingof(&child, &child))
        children.push_back(child);
    return children;
}

/// Adds the fields of a structure that starts at `start`, with those of its base classes.
void addFields(Entry structure, std::uint64_t start, int depth, std::vector<std::pair<Layout::Field, Entry>>& fields)
{
    for (Entry child : depth < deepestNesting ? childrenOf(structure) : std::vector<Entry>()) {
        const int tag = ::dwarf_tag(&child);
        const auto offset = numberIn(child, DW_AT_data_member_location);
        const auto bit = numberIn(child, DW_AT_data_bit_offset);
        const auto base = typeAs(typeOf(child), {DW_TAG_structure_type, DW_TAG_class_type});
        if (tag == DW_TAG_inheritance && offset && base)
            addFields(*base, start + *offset, depth + 1, fields);
        else if (tag == DW_TAG_member && offset)
            fields.push_back({{nameOfEntry(child), Bytes(start + *offset), Bytes(sizeOfType(typeOf(child)))}, child});
        else if (tag == DW_TAG_member && bit)
            fields.push_back({{nameOfEntry(child), Bytes(start + *bit / 8),
                               Bytes((*bit % 8 + numberIn(child, DW_AT_bit_size).value_or(0) + 7) / 8)},
                              child});
    }
}

/// The layout of a structure, or of the structure that an array holds.
std::optional<Layout> layoutOfElements(std::optional<Entry> type, int depth = 0)
{
    if (!type || depth == deepestNesting)
        return std::nullopt;
    if (const auto array = typeAs(type, {DW_TAG_array_type}))
        return layoutOfElements(typeOf(array), depth + 1);
    const auto structure = typeAs(type, {DW_TAG_structure_type, DW_TAG_class_type});
    if (!structure)
        return std::nullopt;
    std::vector<std::pair<Layout::Field, Entry>> fields;
    addFields(*structure, 0, depth, fields);
    // A structure that only wraps an array, as std::array does, stands for that array.
    if (fields.size() == 1 && typeAs(typeOf(fields.front().second), {DW_TAG_array_type}))
        return layoutOfElements(typeOf(fields.front().second), depth + 1);
    Layout layout{nameOfEntry(*structure), Bytes(sizeOfType(structure)), {}};
    if (layout.name.empty())
        layout.name = nameOfEntry(*type);
    for (const auto& [field, entry] : fields) {
        if (field.offset <= layout.size && field.size.count() <= layout.size.count() - field.offset.count())
            layout.fields.push_back(field);
    }
    if (layout.fields.empty() || layout.fields.size() > Layout::mostFields || layout.size > Layout::largestSize)
        return std::nullopt;
    return layout;
}

std::optional<Layout> layoutBehindPointer(Entry entry)
{
    return layoutOfElements(typeOf(typeAs(typeOf(entry), {DW_TAG_pointer_type})));
}

/// Whether a type, or a part of it, has a destructor or is not described.
bool mayHaveDestructor(std::optional<Entry> type, int depth = 0)
{
    if (depth == deepestNesting)
        return true;
    if (const auto array = typeAs(type, {DW_TAG_array_type}))
        return mayHaveDestructor(typeOf(array), depth + 1);
    std::optional<Entry> structure = typeAs(type, {DW_TAG_structure_type, DW_TAG_class_type});
    if (!structure)
        return false;
    return ::dwarf_hasattr(&*structure, DW_AT_declaration) != 0
           || std::ranges::any_of(childrenOf(*structure), [&](Entry child) {
                  const bool isPart = ::dwarf_hasattr(&child, DW_AT_data_member_location) != 0;
                  return isPart ? mayHaveDestructor(typeOf(child), depth + 1) : nameOfEntry(child).starts_with('~');
              });
}

std::optional<std::uint64_t> addressOfGlobal(Entry variable)
{
    Dwarf_Attribute location{};
    Dwarf_Op* operations = nullptr;
    std::size_t count = 0;
    if (::dwarf_getlocation(::dwarf_attr(&variable, DW_AT_location, &location), &operations, &count) != 0)
        return std::nullopt;
    if (count == 2
        && (operations[1].atom == DW_OP_form_tls_address || operations[1].atom == DW_OP_GNU_push_tls_address))
        return operations->number + (std::uint64_t{1} << WireThreadLocalBit);
    if (count != 1)
        return std::nullopt;
    if (operations->atom == DW_OP_addr)
        return operations->number;
    Dwarf_Attribute indexed{};
    Dwarf_Addr address = 0;
    if (operations->atom != DW_OP_addrx || ::dwarf_getlocation_attr(&location, operations, &indexed) != 0
        || ::dwarf_formaddr(&indexed, &address) != 0)
        return std::nullopt;
    return address;
}

/// Visits every scope of a binary once, since a search for each clue would read its whole unit again.
class TypeSearch
{
public:
    explicit TypeSearch(const std::set<TypeClue>& clues)
        : m_clues(clues)
    {
    }

    std::map<TypeClue, Layout> run(Dwarf* information)
    {
        for (Dwarf_CU* unit = nullptr;
             ::dwarf_get_units(information, unit, &unit, nullptr, nullptr, &m_unit, nullptr) == 0;)
            visitChildren(m_unit, 0);
        return std::move(m_layouts);
    }

private:
    void visitChildren(Entry parent, int depth)
    {
        for (Entry child : depth < deepestNesting ? childrenOf(parent) : std::vector<Entry>()) {
            switch (::dwarf_tag(&child)) {
            case DW_TAG_variable:
                if (const auto address = addressOfGlobal(child); address && m_clues.contains({false, *address}))
                    keep({false, *address}, layoutOfElements(typeOf(child)));
                break;
            case DW_TAG_subprogram:
            case DW_TAG_inlined_subroutine:
            case DW_TAG_lexical_block:
                visitAllocationsIn(child);
                [[fallthrough]];
            case DW_TAG_namespace:
            case DW_TAG_module:
                visitChildren(child, depth + 1);
                break;
            default:
                break;
            }
        }
    }

    void visitAllocationsIn(Entry scope)
    {
        Dwarf_Addr base = 0;
        Dwarf_Addr start = 0;
        Dwarf_Addr end = 0;
        for (std::ptrdiff_t next = 0; (next = ::dwarf_ranges(&scope, next, &base, &start, &end)) > 0;) {
            for (auto clue = m_clues.lower_bound({true, start}); clue != m_clues.end() && clue->address < end; ++clue)
                keep(*clue, allocatedIn(scope, clue->address));
        }
    }

    /// A C++ allocator returns a pointer to the elements. Other memory has the type of a pointer that is declared on
    /// the line of the call.
    std::optional<Layout> allocatedIn(Entry scope, std::uint64_t call)
    {
        if (nameOfEntry(scope) == "allocate")
            return layoutBehindPointer(scope);
        int line = 0;
        if (::dwarf_lineno(::dwarf_getsrc_die(&m_unit, call), &line) != 0)
            return std::nullopt;
        std::vector<Entry> declared = childrenOf(scope);
        std::erase_if(declared, [line](Entry child) {
            return ::dwarf_tag(&child) != DW_TAG_variable || numberIn(child, DW_AT_decl_line) != line
                   || !typeAs(typeOf(child), {DW_TAG_pointer_type});
        });
        // new[] puts a count before elements that have a destructor, which would shift every field.
        if (declared.size() != 1 || mayHaveDestructor(typeOf(typeAs(typeOf(declared.front()), {DW_TAG_pointer_type}))))
            return std::nullopt;
        return layoutBehindPointer(declared.front());
    }

    /// Inner scopes come later, and know better.
    void keep(TypeClue clue, std::optional<Layout> layout)
    {
        if (layout)
            m_layouts[clue] = std::move(*layout);
    }

    const std::set<TypeClue>& m_clues;
    Entry m_unit{};
    std::map<TypeClue, Layout> m_layouts;
};

/// The file itself, and then the places where its debug link may lead.
std::vector<std::filesystem::path> debugFilesOf(const std::filesystem::path& binary)
{
    const Descriptor file(::open(binary.c_str(), O_RDONLY | O_CLOEXEC));
    const std::unique_ptr<Elf, int (*)(Elf*)> elf(::dwelf_elf_begin(file.number()), ::elf_end);
    GElf_Word checksum = 0;
    const char* link = elf ? ::dwelf_elf_gnu_debuglink(elf.get(), &checksum) : nullptr;
    if (!link)
        return {binary};
    return {binary, binary.parent_path() / link, binary.parent_path() / ".debug" / link};
}

/// Calls `read` with a binary's debug information. Gives an empty result if it has none.
template <typename Read>
std::invoke_result_t<Read, Dwarf*> fromDebugInformation(const std::string& binary, const Read& read)
{
    ::elf_version(EV_CURRENT);
    for (const std::filesystem::path& path : debugFilesOf(binary)) {
        const Descriptor file(::open(path.c_str(), O_RDONLY | O_CLOEXEC));
        const std::unique_ptr<Dwarf, int (*)(Dwarf*)> information(::dwarf_begin(file.number(), DWARF_C_READ),
                                                                  ::dwarf_end);
        if (information)
            return read(information.get());
    }
    return {};
}

} // namespace

std::map<TypeClue, Layout> layoutsIn(const std::string& binary, const std::set<TypeClue>& clues)
{
    return fromDebugInformation(binary, [&](Dwarf* information) { return TypeSearch(clues).run(information); });
}

bool hasDwarf5OfClang(const std::string& binary)
{
    return fromDebugInformation(binary, [](Dwarf* information) {
        Dwarf_Half version = 0;
        Entry entry{};
        for (Dwarf_CU* unit = nullptr;
             ::dwarf_get_units(information, unit, &unit, &version, nullptr, &entry, nullptr) == 0;) {
            Dwarf_Attribute attribute{};
            const char* producer = ::dwarf_formstring(::dwarf_attr(&entry, DW_AT_producer, &attribute));
            if (version >= 5 && producer && contains(producer, "clang"))
                return true;
        }
        return false;
    });
}

} // namespace cachescope
