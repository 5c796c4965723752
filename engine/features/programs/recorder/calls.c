#include "calls.h"

#include "output.h"
#include "variables.h"

#include <pub_tool_aspacemgr.h>
#include <pub_tool_vki.h>

#define NO_FRAME (~(Addr)0)

typedef struct
{
    /// Valgrind's own ids are used again once a thread has ended.
    UInt number;
    Addr allocatorFrame;
    Addr limitedFrame;
    SizeT size;
    UInt variable;
    /// For realloc.
    Addr oldBlock;
    /// For posix_memalign.
    const Addr* resultPlace;
} ThreadCalls;

Addr allocatorFrame = NO_FRAME;
Addr limitedFrame = NO_FRAME;

static const HChar* limitingFunction;
static ThreadCalls* threads;
static ThreadCalls* running;

static void followRunningThread(void)
{
    allocatorFrame = running->allocatorFrame;
    limitedFrame = running->limitedFrame;
    setRecording(!limitingFunction || limitedFrame != NO_FRAME);
}

static void onThreadCreation(ThreadId parent, ThreadId child)
{
    (void)parent;
    static UInt created;
    threads[child] = (ThreadCalls){.number = created++, .allocatorFrame = NO_FRAME, .limitedFrame = NO_FRAME};
}

static void onThreadTurn(ThreadId thread, ULong blocksDone)
{
    (void)blocksDone;
    static UInt lastToRun;
    running = &threads[thread];
    if (running->number != lastToRun)
        noteTurn(lastToRun = running->number);
    followRunningThread();
}

void trackCalls(const HChar* onlyFunction)
{
    limitingFunction = onlyFunction;
    threads = VG_(malloc)("threads", VG_N_THREADS * sizeof *threads);
    VG_(track_pre_thread_ll_create)(onThreadCreation);
    VG_(track_start_client_code)(onThreadTurn);
}

Bool isLimitedToFunction(void)
{
    return limitingFunction != NULL;
}

static Bool startsWithName(const HChar* text, const HChar* name, const HChar* mayFollow)
{
    const SizeT length = VG_(strlen)(name);
    return VG_(strncmp)(text, name, length) == 0 && (!text[length] || VG_(strchr)(mayFollow, text[length]));
}

Allocator allocatorNamed(const HChar* function)
{
    static const struct
    {
        const HChar* name;
        Allocator allocator;
    } table[] = {{"malloc", Malloc},
                 {"valloc", Malloc},
                 {"calloc", Calloc},
                 {"realloc", Realloc},
                 {"memalign", Memalign},
                 {"aligned_alloc", Memalign},
                 {"posix_memalign", PosixMemalign},
                 {"free", Free},
                 {"cfree", Free}};
    for (UInt i = 0; i < sizeof table / sizeof *table; ++i) {
        if (startsWithName(function, table[i].name, "@"))
            return table[i].allocator;
    }
    return NoAllocator;
}

/// "mul" also stands for "mul.constprop.0" and "void matrix::mul<4>(double*)".
Bool isLimitingFunction(const HChar* function)
{
    Int nesting = 0;
    for (const HChar* at = function; limitingFunction && *at; ++at) {
        const Bool startsWord = at == function || at[-1] == ' ' || at[-1] == ':';
        if (nesting == 0 && startsWord && startsWithName(at, limitingFunction, "(<.@["))
            return True;
        nesting += (*at == '(' || *at == '<') - (*at == ')' || *at == '>');
    }
    return False;
}

void enterAllocator(UWord allocator, const Addr* stack, UWord first, UWord second, UWord third)
{
    // One allocator may call another, as realloc does malloc.
    if (allocatorFrame != NO_FRAME)
        return;
    if (allocator == Free) {
        noteRelease(first);
        return;
    }
    const SizeT sizes[] = {
        [Malloc] = first, [Calloc] = first * second, [Realloc] = second, [Memalign] = second, [PosixMemalign] = third};
    running->size = sizes[allocator];
    running->oldBlock = allocator == Realloc ? first : 0;
    // NOLINTNEXTLINE(performance-no-int-to-ptr): it is the program's pointer, from a register
    running->resultPlace = allocator == PosixMemalign ? (const Addr*)first : NULL;
    running->variable = heapVariableOfCaller(*stack);
    running->allocatorFrame = allocatorFrame = (Addr)stack;
}

void leaveAllocator(Addr stack, Addr result)
{
    const Bool isItsOwnReturn = stack == allocatorFrame + sizeof(Addr);
    running->allocatorFrame = allocatorFrame = NO_FRAME;
    if (!isItsOwnReturn)
        return;
    if (running->resultPlace) {
        const Bool hasResult =
            (Int)result == 0 && VG_(am_is_valid_for_client)((Addr)running->resultPlace, sizeof(Addr), VKI_PROT_READ);
        result = hasResult ? *running->resultPlace : 0;
    }
    if (result != 0 || running->size == 0)
        noteRelease(running->oldBlock);
    if (result != 0)
        noteAllocation(result, running->size, running->variable);
}

void enterLimitingFunction(Addr stack)
{
    if (limitedFrame == NO_FRAME)
        running->limitedFrame = stack;
    followRunningThread();
}

void leaveLimitingFunction(void)
{
    running->limitedFrame = NO_FRAME;
    followRunningThread();
}
