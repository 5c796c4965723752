// Names the thread-local variables of the executable, for which valgrind reads no symbols.
#pragma once

#include "valgrind_core.h"

/// Does nothing for a library, whose thread-local memory only the dynamic linker can find.
void findThreadLocals(const DebugInfo* object);
void assignThreadLocals(ThreadId thread);
