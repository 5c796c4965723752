// What the recorder and the engine both know of a recording. It is C and C++, and needs no library.
// docs/recordings.md describes the format.
#pragma once

#include <stdint.h>

enum WireFrameKind {
    WireImage = 1,
    WireDefinitions = 2,
    WireChanges = 3,
    WireRuns = 4,
    WirePlain = 5,
    WireStartTime = 6,
    WireNote = 7,
    WireWarning = 8,
    WireEnd = 9,
    WireStepFacts = 10,
    WireTurns = 11,
    WireLayout = 12,
    /// These two go only from the recorder to the engine, and into no file.
    WireFork = 100,
    WireTypeQueries = 101,
};

enum WireDefinitionKind { WireText, WirePlace, WireVariable, WireStep, WireRun, WireSource };
enum WireVariableKind { WireGlobal, WireHeap, WireStack, WireMappedFile };
enum WireOp { WireRead, WireWrite, WireModify, WireFetch, WireOpCount };
/// Whether a step is a call's write of its return address, or a return's read of it.
enum WireRole { WireNoRole, WireCall, WireReturn };

enum WireLimit {
    /// Each step that has an address takes the next of these slots, which holds the last address.
    WireSlots = 16384,
    WireLongestRun = 4096,
    WireLongestNumber = 9,
    /// A global or a heap block of fewer bytes is not taken for an array of structures.
    WireSmallestArray = 256,
    /// A global of fewer bytes has no room for fields that threads could fight over.
    WireSmallestStructure = 8,
};

/// A query for the type of a thread-local variable gives its offset among those, with this bit set.
enum { WireThreadLocalBit = 62 };

struct WireHeader
{
    uint32_t kind;
    uint32_t size;
    /// The references in the frame, by WireOp.
    uint32_t counts[WireOpCount];
};

/// The first byte's low three bits give the length, so that reading takes no loop. Writes up to 9 bytes.
static inline uint8_t* wirePut(uint8_t* out, uint64_t value)
{
    const unsigned extraBytes = (66U - (unsigned)__builtin_clzll(value | 1U)) / 8U;
    if (__builtin_expect(extraBytes >= 7, 0)) {
        *out = 7;
        __builtin_memcpy(out + 1, &value, sizeof value);
        return out + WireLongestNumber;
    }
    value = value << 3U | extraBytes;
    __builtin_memcpy(out, &value, sizeof value);
    return out + extraBytes + 1;
}

/// Small differences of either sign become small numbers.
static inline uint64_t wireFold(uint64_t difference)
{
    return difference << 1U ^ (0 - (difference >> 63U));
}
