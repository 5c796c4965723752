#include "output.h"

#include <pub_tool_deduppoolalloc.h>
#include <pub_tool_libcfile.h>
#include <pub_tool_libcprint.h>
#include <pub_tool_libcproc.h>
#include <pub_tool_vki.h>

enum {
    /// Two frames fit the pipe, so that the program runs on while the engine compresses.
    FrameLimit = 384 << 10,
    StreamRoom = FrameLimit + (NotedWordsLimit + NotedWordsSlack + 1) * WireLongestNumber,
    LongestText = 16384,
    StaleMilliseconds = 100,
};

typedef struct
{
    UChar* end;
    UChar bytes[StreamRoom];
} Stream;

ULong notedWords[NotedWordsLimit + NotedWordsSlack];
ULong* notedEnd = notedWords;

static Int output = -1;
static Bool isRecording = True;
static UInt lastFlush;

static Stream definitions = {definitions.bytes, {0}};
static Stream stepFacts = {stepFacts.bytes, {0}};
static Stream typeQueries = {typeQueries.bytes, {0}};
static Stream turns = {turns.bytes, {0}};
static Stream changes = {changes.bytes, {0}};
static Stream runNumbers = {runNumbers.bytes, {0}};
static Stream differences = {differences.bytes, {0}};
static UInt frameCounts[WireOpCount];
static ULong runsSinceChange;
static ULong runsSinceTurn;
static ULong lastAddresses[WireSlots];

static DedupPoolAlloc* texts;
static Run* runs;
static UInt runCount;
static UInt runRoom;
static UInt stepCount;
static UInt stepsWhenDescribed;
static UInt slotCount;

static UInt sizeOf(const Stream* stream)
{
    return (UInt)(stream->end - stream->bytes);
}

static void writeBytes(const void* bytes, UInt size)
{
    for (const UChar* at = bytes; size > 0 && output >= 0;) {
        const Int written = VG_(write)(output, at, (Int)size);
        if (written == -VKI_EINTR)
            continue;
        if (written <= 0)
            VG_(exit)(1); // The engine is gone, and with it the reason to run.
        at += written;
        size -= (UInt)written;
    }
}

static void writeStream(Stream* stream)
{
    writeBytes(stream->bytes, sizeOf(stream));
    stream->end = stream->bytes;
}

static void writeHeader(enum WireFrameKind kind, UInt size)
{
    const struct WireHeader header = {kind, size, {0}};
    writeBytes(&header, sizeof header);
}

static void writeFrameOf(enum WireFrameKind kind, Stream* stream)
{
    if (sizeOf(stream) == 0)
        return;
    writeHeader(kind, sizeOf(stream));
    writeStream(stream);
}

static void put(Stream* stream, const ULong* numbers, UInt count)
{
    for (UInt i = 0; i < count; ++i)
        stream->end = wirePut(stream->end, numbers[i]);
}

/// Step facts and type queries refer to definitions, and so follow them.
static void writeDefinitions(void)
{
    writeFrameOf(WireDefinitions, &definitions);
    writeFrameOf(WireStepFacts, &stepFacts);
    writeFrameOf(WireTypeQueries, &typeQueries);
}

static void writeFrames(void)
{
    writeDefinitions();
    if (sizeOf(&changes) == 0 && sizeOf(&turns) == 0 && sizeOf(&runNumbers) == 0)
        return;
    writeFrameOf(WireTurns, &turns);
    writeFrameOf(WireChanges, &changes);
    const UInt numbersSize = sizeOf(&runNumbers);
    struct WireHeader header = {WireRuns, (UInt)sizeof numbersSize + numbersSize + sizeOf(&differences), {0}};
    VG_(memcpy)(header.counts, frameCounts, sizeof frameCounts);
    writeBytes(&header, sizeof header);
    writeBytes(&numbersSize, sizeof numbersSize);
    writeStream(&runNumbers);
    writeStream(&differences);
    VG_(memset)(frameCounts, 0, sizeof frameCounts);
    VG_(memset)(lastAddresses, 0, sizeof lastAddresses);
    runsSinceChange = runsSinceTurn = 0;
    lastFlush = VG_(read_millisecond_timer)();
}

void openOutput(const HChar* path)
{
    const Int opened = VG_(fd_open)(path, VKI_O_WRONLY, 0);
    if (opened < 0) {
        VG_(fmsg)("cannot open %s for the recording\n", path);
        VG_(exit)(1);
    }
    // The program can neither see nor close it there.
    output = VG_(safe_fd)(opened);
    texts = VG_(newDedupPA)(65536, 1, VG_(malloc), "texts", VG_(free));
    writeHeader(WireImage, 0);
}

void abandonOutput(void)
{
    VG_(close)(output);
    output = -1;
}

void reportFork(void)
{
    writeHeader(WireFork, 0);
}

void encodeNoted(void)
{
    const ULong* const end = isRecording && output >= 0 ? notedEnd : notedWords;
    const Run* const known = runs;
    UChar* numbers = runNumbers.end;
    UChar* addresses = differences.end;
    UInt counts[WireOpCount] = {0};
    ULong executed = 0;
    for (const ULong* word = notedWords; word < end; ++executed) {
        const Run run = known[*word];
        numbers = wirePut(numbers, *word++);
        for (UInt op = 0; op < WireOpCount; ++op)
            counts[op] += run.counts[op];
        const ULong* const next = word + (run.counts[WireRead] + run.counts[WireWrite] + run.counts[WireModify]);
        for (UInt slot = run.firstSlot; word < next; ++word, ++slot) {
            const ULong address = *word;
            addresses = wirePut(addresses, wireFold(address - lastAddresses[slot % WireSlots]));
            lastAddresses[slot % WireSlots] = address;
        }
    }
    for (UInt op = 0; op < WireOpCount; ++op)
        frameCounts[op] += counts[op];
    runsSinceChange += executed;
    runsSinceTurn += executed;
    runNumbers.end = numbers;
    differences.end = addresses;
    notedEnd = notedWords;
    if (sizeOf(&runNumbers) + sizeOf(&differences) + sizeOf(&changes) + sizeOf(&turns) > FrameLimit)
        writeFrames();
}

void setRecording(Bool isOn)
{
    if (isOn != isRecording)
        encodeNoted();
    isRecording = isOn;
}

void flushOutput(void)
{
    encodeNoted();
    writeFrames();
}

void flushOutputIfStale(void)
{
    if (VG_(read_millisecond_timer)() - lastFlush > StaleMilliseconds)
        flushOutput();
}

void define(enum WireDefinitionKind kind, const ULong* fields, UInt count)
{
    if (sizeOf(&definitions) > FrameLimit)
        writeDefinitions();
    definitions.end = wirePut(definitions.end, kind);
    put(&definitions, fields, count);
}

UInt defineText(const HChar* text)
{
    if (!text || !*text)
        return 0;
    Bool isNew = False;
    const UInt number = VG_(allocStrDedupPA)(texts, text, &isNew);
    if (isNew) {
        const ULong length = VG_MIN(VG_(strlen)(text), (SizeT)LongestText);
        define(WireText, &length, 1);
        VG_(memcpy)(definitions.end, text, length);
        definitions.end += length;
    }
    return number;
}

Run emptyRun(void)
{
    return (Run){stepCount, slotCount, {0}};
}

void addStep(Run* run, enum WireOp op, UInt size, UInt place, Addr instruction)
{
    const ULong fields[] = {op, size, place, instruction};
    define(WireStep, fields, op == WireFetch ? 4 : 3);
    ++run->counts[op];
    ++stepCount;
    slotCount += op == WireFetch ? 0 : 1;
}

void describeStep(enum WireRole role, UInt ownPlace)
{
    if (role == WireNoRole && ownPlace == 0)
        return;
    const ULong fields[] = {stepCount - stepsWhenDescribed, role, ownPlace};
    put(&stepFacts, fields, sizeof fields / sizeof *fields);
    stepsWhenDescribed = stepCount;
    if (sizeOf(&stepFacts) > FrameLimit)
        writeDefinitions();
}

UInt defineRun(const Run* run)
{
    const ULong fields[] = {run->firstStep, stepCount - run->firstStep};
    tl_assert(fields[1] <= WireLongestRun);
    define(WireRun, fields, 2);
    if (runCount == runRoom) {
        runRoom = 2 * runRoom + 4096;
        runs = VG_(realloc)("runs", runs, runRoom * sizeof(Run));
    }
    runs[runCount] = *run;
    return runCount++;
}

void assignMemory(Addr start, SizeT size, UInt variable)
{
    encodeNoted();
    const ULong fields[] = {runsSinceChange, start, size, variable};
    put(&changes, fields, sizeof fields / sizeof *fields);
    runsSinceChange = 0;
}

void noteTurn(UInt thread)
{
    encodeNoted();
    const ULong fields[] = {runsSinceTurn, thread};
    put(&turns, fields, sizeof fields / sizeof *fields);
    runsSinceTurn = 0;
}

void askForType(UInt variable, Bool isHeap, const DebugInfo* object, Addr address)
{
    const HChar* path = VG_(DebugInfo_get_filename)(object);
    const ULong length = VG_MIN(VG_(strlen)(path), (SizeT)LongestText);
    const ULong fields[] = {variable, isHeap, address - (Addr)VG_(DebugInfo_get_text_bias)(object), length};
    put(&typeQueries, fields, sizeof fields / sizeof *fields);
    VG_(memcpy)(typeQueries.end, path, length);
    typeQueries.end += length;
    if (sizeOf(&typeQueries) > FrameLimit)
        writeDefinitions();
}
