#pragma once

#include <pub_tool_basics.h>

#include <pub_tool_debuginfo.h>
#include <pub_tool_libcassert.h>
#include <pub_tool_libcbase.h>
#include <pub_tool_mallocfree.h>
#include <pub_tool_threadstate.h>
#include <pub_tool_tooliface.h>

// Valgrind's core has these four, but its installed headers do not declare them.
// NOLINTBEGIN(readability-identifier-naming)
extern Bool VG_(clo_trace_children);
extern Int VG_(safe_fd)(Int descriptor);
extern Int VG_(DebugInfo_syms_howmany)(const DebugInfo* object);
extern void VG_(DebugInfo_syms_getidx)(const DebugInfo* object, Int index, Addr* address, UInt* size,
                                       const HChar** name, const HChar*** otherNames, Bool* isCode, Bool* isIndirect,
                                       Bool* isGlobal);
// NOLINTEND(readability-identifier-naming)
