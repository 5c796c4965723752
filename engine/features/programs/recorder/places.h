// Where an instruction is in the source.
#pragma once

#include "valgrind_core.h"

UInt placeOfInstruction(Addr address);
/// For what has no line: an offset in a program or a library.
UInt placeInObject(const DebugInfo* object, Addr address);

/// The line that made the call which returns to `returnAddress`, looking through inlined library code. 0 if no such
/// line is the program's own.
UInt ownPlaceOfCall(Addr returnAddress);
