// Turns what the instrumented code notes into frames, and writes those to the engine.
#pragma once

#include "valgrind_core.h"
#include "wire.h"

enum {
    /// Past this many words, the next superblock first has them encoded.
    NotedWordsLimit = 4096,
    /// Room for what one superblock notes.
    NotedWordsSlack = 65536,
};

/// Each run that was executed: its number, and then the addresses of its data accesses.
extern ULong notedWords[NotedWordsLimit + NotedWordsSlack];
extern ULong* notedEnd;

void openOutput(const HChar* path);
/// For a forked child, which goes on unrecorded.
void abandonOutput(void);
void reportFork(void);

void encodeNoted(void);
void setRecording(Bool isOn);
void flushOutput(void);
/// Keeps the charts live while a program mostly waits.
void flushOutputIfStale(void);

/// Definitions are numbered in the order given. Texts, places and variables count from 1, and 0 is none.
void define(enum WireDefinitionKind kind, const ULong* fields, UInt count);
UInt defineText(const HChar* text);

typedef struct
{
    UInt firstStep;
    UInt firstSlot;
    UInt counts[WireOpCount];
} Run;

Run emptyRun(void);
void addStep(Run* run, enum WireOp op, UInt size, UInt place, Addr instruction);
/// For the data step that was added last. `ownPlace` is its line in the program's own code, or 0.
void describeStep(enum WireRole role, UInt ownPlace);
UInt defineRun(const Run* run);

/// From now on, these bytes belong to `variable`.
void assignMemory(Addr start, SizeT size, UInt variable);
/// From now on, this thread runs. No two threads have the same number.
void noteTurn(UInt thread);
/// Has the engine look up a variable's type in debug information. `address` is that of a global, or for a heap variable
/// that of a call which allocates it.
void askForType(UInt variable, Bool isHeap, const DebugInfo* object, Addr address);
