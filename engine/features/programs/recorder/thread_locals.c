#include "thread_locals.h"

#include "output.h"
#include "places.h"
#include "variables.h"

#include <libvex_guest_amd64.h>
#include <pub_tool_libcfile.h>
#include <pub_tool_machine.h>
#include <pub_tool_vki.h>

#include <elf.h>

enum { MostThreadLocals = 1024, LongestSymbol = 1024, SymbolsInRead = 256 };

static struct
{
    /// How far it starts below the thread pointer.
    SizeT depth;
    SizeT size;
    UInt variable;
} threadLocals[MostThreadLocals];
static UInt threadLocalCount;

/// Gives the number of bytes that it has read.
static SizeT readAt(Int file, ULong offset, void* into, SizeT size)
{
    const Int count = VG_(lseek)(file, (Off64T)offset, VKI_SEEK_SET) < 0 ? 0 : VG_(read)(file, into, (Int)size);
    return count < 0 ? 0 : (SizeT)count;
}

/// On x86-64 an executable's thread-local block ends at the thread pointer, apart from alignment. Gives how far below
/// that it starts, or 0 for a library or an executable with no such block.
static SizeT depthOfBlock(Int file, const Elf64_Ehdr* header)
{
    Bool isExecutable = header->e_type == ET_EXEC;
    SizeT depth = 0;
    Elf64_Phdr segment;
    for (UInt index = 0; index < header->e_phnum; ++index) {
        if (readAt(file, header->e_phoff + index * sizeof segment, &segment, sizeof segment) < sizeof segment)
            return 0;
        isExecutable = isExecutable || segment.p_type == PT_INTERP;
        if (segment.p_type == PT_TLS && segment.p_align > 0)
            depth = segment.p_memsz + (0 - segment.p_memsz - segment.p_vaddr) % segment.p_align;
    }
    return isExecutable ? depth : 0;
}

static void addThreadLocal(const DebugInfo* object, const Elf64_Sym* symbol, const HChar* name, SizeT depth)
{
    const Addr address = (Addr)VG_(DebugInfo_get_text_bias)(object) + symbol->st_value;
    const UInt variable = defineVariable(WireGlobal, name, placeInObject(object, address));
    threadLocals[threadLocalCount].depth = depth - symbol->st_value;
    threadLocals[threadLocalCount].size = symbol->st_size;
    threadLocals[threadLocalCount++].variable = variable;
    if (symbol->st_size >= WireSmallestStructure)
        askForType(variable, False, object, address + (1ULL << WireThreadLocalBit));
}

static void readSymbols(const DebugInfo* object, Int file, const Elf64_Shdr* table, const Elf64_Shdr* names,
                        SizeT depth)
{
    static Elf64_Sym symbols[SymbolsInRead];
    static HChar name[LongestSymbol];
    for (ULong done = 0; done < table->sh_size; done += sizeof symbols) {
        const SizeT size =
            readAt(file, table->sh_offset + done, symbols, VG_MIN(sizeof symbols, table->sh_size - done));
        if (size == 0)
            return;
        for (const Elf64_Sym* symbol = symbols; symbol < symbols + size / sizeof *symbol; ++symbol) {
            if (ELF64_ST_TYPE(symbol->st_info) != STT_TLS || symbol->st_shndx == SHN_UNDEF || symbol->st_size == 0
                || symbol->st_value >= depth || threadLocalCount == MostThreadLocals)
                continue;
            name[readAt(file, names->sh_offset + symbol->st_name, name, sizeof name - 1)] = 0;
            addThreadLocal(object, symbol, name, depth);
        }
    }
}

void findThreadLocals(const DebugInfo* object)
{
    const Int file = VG_(fd_open)(VG_(DebugInfo_get_filename)(object), VKI_O_RDONLY, 0);
    if (file < 0)
        return;
    Elf64_Ehdr header;
    const SizeT depth = readAt(file, 0, &header, sizeof header) == sizeof header ? depthOfBlock(file, &header) : 0;
    Elf64_Shdr table;
    Elf64_Shdr names;
    for (UInt index = 0; depth > 0 && index < header.e_shnum; ++index) {
        if (readAt(file, header.e_shoff + index * sizeof table, &table, sizeof table) == sizeof table
            && table.sh_type == SHT_SYMTAB
            && readAt(file, header.e_shoff + table.sh_link * sizeof names, &names, sizeof names) == sizeof names)
            readSymbols(object, file, &table, &names, depth);
    }
    VG_(close)(file);
}

void assignThreadLocals(ThreadId thread)
{
    Addr pointer = 0;
    VG_(get_shadow_regs_area)
    (thread, (UChar*)&pointer, 0, offsetof(VexGuestAMD64State, guest_FS_CONST), sizeof pointer);
    for (UInt index = 0; pointer != 0 && index < threadLocalCount; ++index)
        assignMemory(pointer - threadLocals[index].depth, threadLocals[index].size, threadLocals[index].variable);
}
