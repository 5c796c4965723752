#include "variables.h"

#include "output.h"
#include "places.h"
#include "thread_locals.h"

#include <pub_tool_aspacemgr.h>
#include <pub_tool_hashtable.h>
#include <pub_tool_machine.h>
#include <pub_tool_stacktrace.h>

enum { DeepestCaller = 16, HeapAlignment = 16, MainThread = 1 };

/// The first two members are the hash table's.
typedef struct Entry
{
    struct Entry* next;
    UWord key;
    UWord value;
} Entry;

static VgHashTable* sizesOfBlocks;
/// By return address; 0 for one that is not in the program's own code.
static VgHashTable* ownVariablesOfCallers;
static VgHashTable* variablesOfCallers;
static VgHashTable* announcedObjects;
static Bool mayHaveNewObjects;

static UWord remember(VgHashTable* table, UWord key, UWord value)
{
    Entry* entry = VG_(malloc)("entry", sizeof *entry);
    *entry = (Entry){NULL, key, value};
    VG_(HT_add_node)(table, entry);
    return value;
}

UInt defineVariable(enum WireVariableKind kind, const HChar* name, UInt place)
{
    static UInt count;
    const ULong fields[] = {kind, defineText(name), place};
    define(WireVariable, fields, 3);
    return ++count;
}

static void onMapping(Addr start, SizeT size, Bool isReadable, Bool isWritable, Bool isCode, ULong debugInfo)
{
    (void)isReadable, (void)isWritable, (void)isCode, (void)debugInfo;
    const NSegment* segment = VG_(am_find_nsegment)(start);
    const HChar* file = segment ? VG_(am_get_filename)(segment) : NULL;
    if (!file)
        return;
    assignMemory(start, size, defineVariable(WireMappedFile, file, 0));
    mayHaveNewObjects = True;
}

static void onUnmapping(Addr start, SizeT size)
{
    assignMemory(start, size, 0);
    // Another library may come to lie where this one was.
    Bool heldObject = False;
    VG_(HT_ResetIter)(announcedObjects);
    for (Entry* object; (object = VG_(HT_Next)(announcedObjects));) {
        if (object->key - start < size) {
            VG_(HT_remove_at_Iter)(announcedObjects);
            VG_(free)(object);
            heldObject = True;
        }
    }
    if (heldObject) {
        VG_(HT_destruct)(ownVariablesOfCallers, VG_(free));
        VG_(HT_destruct)(variablesOfCallers, VG_(free));
        ownVariablesOfCallers = VG_(HT_construct)("own callers");
        variablesOfCallers = VG_(HT_construct)("callers");
    }
}

static void onThreadStart(ThreadId thread)
{
    const SizeT size = VG_(thread_get_stack_size)(thread);
    const Addr start = VG_(thread_get_stack_max)(thread) + 1 - size;
    // The engine counts threads by these definitions.
    const UInt variable = defineVariable(WireStack, NULL, 0);
    // Valgrind takes a stack to reach down to the start of its mapping. That is true only where a guard lies below. A
    // stack that the program has cut from an array or the heap has other data there, and keeps the name of its memory.
    const NSegment* below = VG_(am_find_nsegment)(start - 1);
    if (thread == MainThread || (below && !below->hasR))
        assignMemory(start, size, variable);
    assignThreadLocals(thread);
}

void trackVariables(void)
{
    sizesOfBlocks = VG_(HT_construct)("blocks");
    ownVariablesOfCallers = VG_(HT_construct)("own callers");
    variablesOfCallers = VG_(HT_construct)("callers");
    announcedObjects = VG_(HT_construct)("objects");
    VG_(track_new_mem_startup)(onMapping);
    VG_(track_new_mem_mmap)(onMapping);
    VG_(track_die_mem_munmap)(onUnmapping);
    VG_(track_pre_thread_first_insn)(onThreadStart);
}

static void announce(const DebugInfo* object)
{
    if (VG_(di_load_di))
        VG_(di_load_di)(object);
    if (!isOfTheSystem(VG_(DebugInfo_get_filename)(object)))
        findThreadLocals(object);
    assignMemory(VG_(DebugInfo_get_bss_avma)(object), VG_(DebugInfo_get_bss_size)(object),
                 defineVariable(WireMappedFile, VG_(DebugInfo_get_filename)(object), 0));
    for (Int index = 0; index < VG_(DebugInfo_syms_howmany)(object); ++index) {
        Addr start = 0;
        UInt size = 0;
        const HChar* name = NULL;
        Bool isCode = False;
        VG_(DebugInfo_syms_getidx)(object, index, &start, &size, &name, NULL, &isCode, NULL, NULL);
        if (isCode || size == 0)
            continue;
        const UInt variable = defineVariable(WireGlobal, name, placeInObject(object, start));
        assignMemory(start, size, variable);
        if (size >= WireSmallestStructure && !isOfTheSystem(VG_(DebugInfo_get_filename)(object)))
            askForType(variable, False, object, start);
    }
}

static void announceNewObjectsOf(Bool isSystem)
{
    for (const DebugInfo* object = NULL; (object = VG_(next_DebugInfo)(object));) {
        const Addr text = VG_(DebugInfo_get_text_avma)(object);
        const NSegment* segment = text == 0 ? NULL : VG_(am_find_nsegment)(text);
        // Valgrind also lists itself, and files whose symbols it has not read yet.
        if (segment && segment->kind == SkFileC && !VG_(HT_lookup)(announcedObjects, text)
            && isOfTheSystem(VG_(DebugInfo_get_filename)(object)) == isSystem) {
            remember(announcedObjects, text, 0);
            announce(object);
        }
    }
}

void announceNewObjects(void)
{
    if (!mayHaveNewObjects)
        return;
    mayHaveNewObjects = False;
    // Of two globals with one name the first keeps it, and that should be the program's own.
    announceNewObjectsOf(False);
    announceNewObjectsOf(True);
}

/// `calls` lead to the allocator, the innermost first. Gives the variable of the last, or 0 if that call is not in the
/// program's own code.
static UInt ownVariableOf(const Addr* calls, UInt count)
{
    const Addr returnAddress = calls[count - 1] + 1;
    const Entry* known = VG_(HT_lookup)(ownVariablesOfCallers, returnAddress);
    if (known)
        return (UInt)known->value;
    const UInt place = ownPlaceOfInstruction(returnAddress - 1);
    const UInt variable = place ? defineVariable(WireHeap, NULL, place) : 0;
    for (UInt call = 0; variable != 0 && call < count; ++call) {
        const DebugInfo* object = VG_(find_DebugInfo)(VG_(current_DiEpoch)(), calls[call]);
        if (object && !isOfTheSystem(VG_(DebugInfo_get_filename)(object)))
            askForType(variable, True, object, calls[call]);
    }
    return (UInt)remember(ownVariablesOfCallers, returnAddress, variable);
}

UInt heapVariableOfCaller(Addr returnAddress)
{
    const Addr call = returnAddress - 1;
    UInt variable = ownVariableOf(&call, 1);
    if (variable != 0)
        return variable;
    // "operator new" or "strdup" would name every block alike. All frames but the first lie one byte into their call.
    Addr calls[DeepestCaller];
    const UInt depth = VG_(get_StackTrace)(VG_(get_running_tid)(), calls, DeepestCaller, NULL, NULL, 0);
    for (UInt frame = 2; frame < depth && variable == 0; ++frame)
        variable = ownVariableOf(calls + 1, frame);
    if (variable != 0)
        return variable;
    const Entry* known = VG_(HT_lookup)(variablesOfCallers, returnAddress);
    return (UInt)(known ? known->value
                        : remember(variablesOfCallers, returnAddress,
                                   defineVariable(WireHeap, NULL, placeOfInstruction(returnAddress - 1))));
}

void noteAllocation(Addr start, SizeT size, UInt variable)
{
    noteRelease(start);
    // The padding is nobody else's, and whole granules keep the engine's map of memory small.
    if (start % HeapAlignment == 0 && size > HeapAlignment / 2)
        size = VG_ROUNDUP(size, HeapAlignment);
    assignMemory(start, remember(sizesOfBlocks, start, size), variable);
}

void noteRelease(Addr start)
{
    Entry* block = VG_(HT_remove)(sizesOfBlocks, start);
    if (!block)
        return;
    assignMemory(start, block->value, 0);
    VG_(free)(block);
}
