#pragma once

#include <pub_tool_basics.h>

#include <pub_tool_debuginfo.h>
#include <pub_tool_libcassert.h>
#include <pub_tool_libcbase.h>
#include <pub_tool_mallocfree.h>
#include <pub_tool_threadstate.h>
#include <pub_tool_tooliface.h>

// Valgrind's core has these, but its installed headers do not declare them.
// NOLINTBEGIN(readability-identifier-naming)
extern Bool VG_(clo_trace_children);
extern Int VG_(safe_fd)(Int descriptor);
extern Int VG_(DebugInfo_syms_howmany)(const DebugInfo* object);
extern void VG_(DebugInfo_syms_getidx)(const DebugInfo* object, Int index, Addr* address, UInt* size,
                                       const HChar** name, const HChar*** otherNames, Bool* isCode, Bool* isIndirect,
                                       Bool* isGlobal);
/// From 3.22 on, valgrind reads a separate debug file only when this is called or the object's code runs. Null before.
extern void VG_(di_load_di)(const DebugInfo* object) __attribute__((weak));
// NOLINTEND(readability-identifier-naming)
