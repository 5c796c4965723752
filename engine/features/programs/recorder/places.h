// Where an instruction is in the source.
#pragma once

#include "valgrind_core.h"

UInt placeOfInstruction(Addr address);
/// For what has no line: an offset in a program or a library.
UInt placeInObject(const DebugInfo* object, Addr address);

/// Whether a binary or a source file lies in the system's folders, and so is not the program's own.
Bool isOfTheSystem(const HChar* path);
/// An instruction's innermost line that is the program's own, looking through inlined library code. 0 if it has none.
UInt ownPlaceOfInstruction(Addr address);
