// Says which variable each byte belongs to: a global, a heap block's allocating line, the stack or a mapped file.
#pragma once

#include "valgrind_core.h"
#include "wire.h"

void trackVariables(void);
UInt defineVariable(enum WireVariableKind kind, const HChar* name, UInt place);
/// Names the globals of the programs and libraries that have been loaded since the last call.
void announceNewObjects(void);

/// The variable for what the running thread, which has just entered an allocator, is about to get.
UInt heapVariableOfCaller(Addr returnAddress);
void noteAllocation(Addr start, SizeT size, UInt variable);
void noteRelease(Addr start);
