// Watches calls: those of the allocator, which stays the program's own so that the heap lies where it would, and those
// of the one function to which a recording may be limited. Both belong to a thread, so it also notes which thread runs.
#pragma once

#include "valgrind_core.h"

typedef enum { NoAllocator, Malloc, Calloc, Realloc, Memalign, PosixMemalign, Free } Allocator;

/// For the running thread: once the stack pointer is above these, the call has ended.
extern Addr allocatorFrame;
extern Addr limitedFrame;

/// `onlyFunction` may be null.
void trackCalls(const HChar* onlyFunction);
Bool isLimitedToFunction(void);

Allocator allocatorNamed(const HChar* function);
Bool isLimitingFunction(const HChar* function);

/// The instrumented code calls these.
void enterAllocator(UWord allocator, const Addr* stack, UWord first, UWord second, UWord third);
void leaveAllocator(Addr stack, Addr result);
void enterLimitingFunction(Addr stack);
void leaveLimitingFunction(void);
