// A valgrind tool that sends a program's references to the engine, which starts it. It is a program of its own, linked
// with valgrind's core and so under the GPL, and has no C library.

#include "calls.h"
#include "instrument.h"
#include "output.h"
#include "thread_locals.h"
#include "variables.h"

#include <pub_tool_libcprint.h>
#include <pub_tool_libcproc.h>
#include <pub_tool_options.h>
#include <pub_tool_vki.h>
#include <pub_tool_vkiscnums.h>

static const HChar* outputPath = "";
static const HChar* onlyFunction;

static Bool takeValue(const HChar* argument, const HChar* prefix, const HChar** value)
{
    const SizeT length = VG_(strlen)(prefix);
    if (VG_(strncmp)(argument, prefix, length) != 0)
        return False;
    *value = argument + length;
    return True;
}

static Bool takeOption(const HChar* argument)
{
    return takeValue(argument, "--record-to=", &outputPath) || takeValue(argument, "--record-in=", &onlyFunction);
}

static void printUsage(void)
{
    VG_(printf)
    ("    --record-to=PATH      where the frames go\n"
     "    --record-in=FUNCTION  record only during its calls\n");
}

static void afterForkInParent(ThreadId thread)
{
    (void)thread;
    reportFork();
}

/// A child has an address space of its own. What it executes runs without valgrind, at full speed.
static void afterForkInChild(ThreadId thread)
{
    (void)thread;
    abandonOutput();
    VG_(clo_trace_children) = False;
}

static void beforeSystemCall(ThreadId thread, UInt number, UWord* arguments, UInt count)
{
    (void)thread, (void)arguments, (void)count;
    if (number == __NR_execve || number == __NR_execveat)
        flushOutput();
    else
        flushOutputIfStale();
}

static void afterSystemCall(ThreadId thread, UInt number, UWord* arguments, UInt count, SysRes result)
{
    (void)count, (void)result;
    // The first thread gets its thread-local memory only now. Later ones have it from their start.
    if (number == __NR_arch_prctl && arguments[0] == VKI_ARCH_SET_FS)
        assignThreadLocals(thread);
}

static void start(void)
{
    // Each call then starts a superblock, where the stack pointer is known.
    if (onlyFunction)
        VG_(clo_vex_control).guest_chase = False;
    openOutput(outputPath);
    trackVariables();
    trackCalls(onlyFunction);
    VG_(atfork)(NULL, afterForkInParent, afterForkInChild);
}

static IRSB* translate(VgCallbackClosure* closure, IRSB* original, const VexGuestLayout* layout,
                       const VexGuestExtents* extents, const VexArchInfo* host, IRType guestWord, IRType hostWord)
{
    (void)closure, (void)layout, (void)extents, (void)host, (void)guestWord, (void)hostWord;
    announceNewObjects();
    return instrumented(original);
}

static void finish(Int status)
{
    (void)status;
    flushOutput();
}

static void introduce(void)
{
    VG_(details_name)("CacheScope");
    VG_(details_version)(NULL);
    VG_(details_description)("a recorder of memory references");
    VG_(details_copyright_author)("By the CacheScope maintainers, under the GNU GPL.");
    VG_(details_bug_reports_to)("the CacheScope maintainers");
    VG_(details_avg_translation_sizeB)(400);
    // This decides which dead loads valgrind drops. It is cachegrind's setting, so that both see the same ones.
    VG_(clo_vex_control).iropt_register_updates_default = VexRegUpdSpAtMemAccess;
    VG_(clo_px_file_backed) = VexRegUpdSpAtMemAccess;
    VG_(basic_tool_funcs)(start, translate, finish);
    VG_(needs_command_line_options)(takeOption, printUsage, printUsage);
    VG_(needs_syscall_wrapper)(beforeSystemCall, afterSystemCall);
}

VG_DETERMINE_INTERFACE_VERSION(introduce)
