// A run is a superblock from its start to one of its exits. Its instructions, and the kind and size of each access, are
// known here and sent once. What is left to run time is a few plain stores: the run's number and its data addresses.

#include "instrument.h"

#include "calls.h"
#include "output.h"
#include "places.h"

#include <libvex_guest_offsets.h>
#include <pub_tool_machine.h>

typedef struct
{
    IRSB* block;
    Run run;
    /// Where the run's number goes, with its addresses after it.
    IRExpr* start;
    UInt words;
    Bool hasUnsentSteps;
    /// These three describe the current instruction.
    Addr instruction;
    UInt place;
    enum WireRole role;
    /// A read is held back, since a write of the same bytes may follow and make it a modify.
    IRExpr* heldAddress;
    UInt heldSize;
} Builder;

static IRExpr* word(HWord value)
{
    return mkIRExpr_HWord(value);
}

static IRExpr* named(Builder* builder, IRType type, IRExpr* expression)
{
    const IRTemp name = newIRTemp(builder->block->tyenv, type);
    addStmtToIRSB(builder->block, IRStmt_WrTmp(name, expression));
    return IRExpr_RdTmp(name);
}

static IRExpr* loaded(Builder* builder, const void* variable)
{
    return named(builder, Ity_I64, IRExpr_Load(Iend_LE, Ity_I64, word((HWord)variable)));
}

static IRExpr* guestRegister(Builder* builder, Int offset)
{
    return named(builder, Ity_I64, IRExpr_Get(offset, Ity_I64));
}

static IRExpr* isBelow(Builder* builder, IRExpr* low, IRExpr* high)
{
    return named(builder, Ity_I1, IRExpr_Binop(Iop_CmpLT64U, low, high));
}

static void store(Builder* builder, IRExpr* address, IRExpr* value)
{
    addStmtToIRSB(builder->block, IRStmt_Store(Iend_LE, address, value));
}

static IRExpr* endOfRun(Builder* builder)
{
    return named(builder, Ity_I64, IRExpr_Binop(Iop_Add64, builder->start, word(builder->words * sizeof(ULong))));
}

static IRDirty* addCall(Builder* builder, void* function, IRExpr** arguments)
{
    IRDirty* call = unsafeIRDirty_0_N(0, "recorder", VG_(fnptr_to_fnentry)(function), arguments);
    // Any of them may empty the buffer.
    call->mFx = Ifx_Modify;
    call->mAddr = word((HWord)&notedEnd);
    call->mSize = sizeof(void*);
    addStmtToIRSB(builder->block, IRStmt_Dirty(call));
    return call;
}

static void beginRun(Builder* builder)
{
    builder->run = emptyRun();
    builder->start = loaded(builder, &notedEnd);
    builder->words = 1;
}

static void addAccess(Builder* builder, enum WireOp op, IRExpr* address, UInt size)
{
    addStep(&builder->run, op, size, builder->place, 0);
    // An indirect call also reads its target.
    describeStep(builder->role == WireCall && op != WireWrite ? WireNoRole : builder->role,
                 ownPlaceOfInstruction(builder->instruction));
    store(builder, endOfRun(builder), address);
    ++builder->words;
    builder->hasUnsentSteps = True;
}

static void releaseHeldRead(Builder* builder)
{
    if (builder->heldAddress)
        addAccess(builder, WireRead, builder->heldAddress, builder->heldSize);
    builder->heldAddress = NULL;
}

static void addRead(Builder* builder, IRExpr* address, Int size)
{
    releaseHeldRead(builder);
    builder->heldAddress = address;
    builder->heldSize = (UInt)size;
}

static void addWrite(Builder* builder, IRExpr* address, Int size)
{
    const Bool modifies =
        builder->heldAddress && builder->heldSize == (UInt)size && eqIRAtom(builder->heldAddress, address);
    if (modifies)
        builder->heldAddress = NULL;
    releaseHeldRead(builder);
    addAccess(builder, modifies ? WireModify : WireWrite, address, (UInt)size);
}

/// Makes the run so far count, if `guard` is null or true. Should the superblock go on, a longer one replaces it.
static void commitRun(Builder* builder, IRExpr* guard)
{
    releaseHeldRead(builder);
    if (!builder->hasUnsentSteps)
        return;
    builder->hasUnsentSteps = False;
    store(builder, builder->start, word(defineRun(&builder->run)));
    IRExpr* end = endOfRun(builder);
    store(builder, word((HWord)&notedEnd),
          guard ? named(builder, Ity_I64, IRExpr_ITE(guard, end, builder->start)) : end);
}

/// It may not happen, so it is a run of its own.
static void addGuardedAccess(Builder* builder, enum WireOp op, IRExpr* address, IRType type, IRExpr* guard)
{
    commitRun(builder, NULL);
    beginRun(builder);
    addAccess(builder, op, address, (UInt)sizeofIRType(type));
    commitRun(builder, guard);
    beginRun(builder);
}

/// Valgrind drops the write of a register that is written again before the next exit, so its value is then not known.
static Bool isOverwrittenSoon(const IRSB* original, Int from, Int offset)
{
    for (Int i = from; i < original->stmts_used && original->stmts[i]->tag != Ist_Exit; ++i) {
        if (original->stmts[i]->tag == Ist_Put && original->stmts[i]->Ist.Put.offset == offset)
            return True;
    }
    return False;
}

static Bool areArgumentsKnown(const IRSB* original, Int at, Allocator allocator)
{
    return !isOverwrittenSoon(original, at, OFFSET_amd64_RDI)
           && (allocator == Malloc || allocator == Free || !isOverwrittenSoon(original, at, OFFSET_amd64_RSI))
           && (allocator != PosixMemalign || !isOverwrittenSoon(original, at, OFFSET_amd64_RDX));
}

static void watchEntry(Builder* builder, const IRSB* original, Int at, Bool isFirst)
{
    const Addr address = original->stmts[at]->Ist.IMark.addr;
    const HChar* function = NULL;
    if (!VG_(get_fnname_if_entry)(VG_(current_DiEpoch)(), address, &function))
        return;
    const Allocator allocator = allocatorNamed(function);
    const Bool allocates = allocator != NoAllocator && (isFirst || areArgumentsKnown(original, at, allocator));
    const Bool limits = isLimitingFunction(function);
    if (!allocates && !limits)
        return;
    commitRun(builder, NULL);
    IRExpr* stack = guestRegister(builder, OFFSET_amd64_RSP);
    if (limits)
        addCall(builder, enterLimitingFunction, mkIRExprVec_1(stack));
    if (allocates) {
        addStmtToIRSB(builder->block, IRStmt_Put(OFFSET_amd64_RIP, word(address)));
        IRDirty* call =
            addCall(builder, enterAllocator,
                    mkIRExprVec_5(word(allocator), stack, guestRegister(builder, OFFSET_amd64_RDI),
                                  guestRegister(builder, OFFSET_amd64_RSI), guestRegister(builder, OFFSET_amd64_RDX)));
        // It walks the stack from these.
        const UShort registers[] = {OFFSET_amd64_RIP, OFFSET_amd64_RSP, OFFSET_amd64_RBP};
        VG_(memset)(call->fxState, 0, sizeof call->fxState);
        for (call->nFxState = 0; call->nFxState < 3; ++call->nFxState) {
            call->fxState[call->nFxState].fx = Ifx_Read;
            call->fxState[call->nFxState].offset = registers[call->nFxState];
            call->fxState[call->nFxState].size = sizeof(Addr);
        }
    }
    beginRun(builder);
}

/// Valgrind marks every call and return with a hint about the stack, and of the two only a call stores.
static enum WireRole roleOfInstruction(const IRSB* original, Int mark)
{
    Bool stores = False;
    for (Int at = mark + 1; at < original->stmts_used && original->stmts[at]->tag != Ist_IMark; ++at) {
        if (original->stmts[at]->tag == Ist_AbiHint)
            return stores ? WireCall : WireReturn;
        stores = stores || original->stmts[at]->tag == Ist_Store;
    }
    return WireNoRole;
}

static void addReferencesOf(Builder* builder, const IRSB* original, Int at)
{
    const IRStmt* statement = original->stmts[at];
    const IRTypeEnv* types = builder->block->tyenv;
    switch (statement->tag) {
    case Ist_IMark:
        releaseHeldRead(builder);
        builder->instruction = statement->Ist.IMark.addr;
        builder->place = placeOfInstruction(builder->instruction);
        builder->role = roleOfInstruction(original, at);
        addStep(&builder->run, WireFetch, VG_MAX(statement->Ist.IMark.len, 1U), builder->place, builder->instruction);
        builder->hasUnsentSteps = True;
        break;
    case Ist_WrTmp:
        if (statement->Ist.WrTmp.data->tag == Iex_Load)
            addRead(builder, statement->Ist.WrTmp.data->Iex.Load.addr,
                    sizeofIRType(statement->Ist.WrTmp.data->Iex.Load.ty));
        break;
    case Ist_Store:
        addWrite(builder, statement->Ist.Store.addr, sizeofIRType(typeOfIRExpr(types, statement->Ist.Store.data)));
        break;
    case Ist_LoadG: {
        const IRLoadG* load = statement->Ist.LoadG.details;
        IRType widened = Ity_INVALID;
        IRType type = Ity_INVALID;
        typeOfIRLoadGOp(load->cvt, &widened, &type);
        addGuardedAccess(builder, WireRead, load->addr, type, load->guard);
        break;
    }
    case Ist_StoreG: {
        const IRStoreG* guarded = statement->Ist.StoreG.details;
        addGuardedAccess(builder, WireWrite, guarded->addr, typeOfIRExpr(types, guarded->data), guarded->guard);
        break;
    }
    case Ist_CAS: {
        const IRCAS* swap = statement->Ist.CAS.details;
        const Int size = sizeofIRType(typeOfIRExpr(types, swap->dataLo)) * (swap->dataHi ? 2 : 1);
        addRead(builder, swap->addr, size);
        addWrite(builder, swap->addr, size);
        break;
    }
    case Ist_Dirty: {
        const IRDirty* helper = statement->Ist.Dirty.details;
        if (helper->mFx == Ifx_Read || helper->mFx == Ifx_Modify)
            addRead(builder, helper->mAddr, helper->mSize);
        if (helper->mFx == Ifx_Write || helper->mFx == Ifx_Modify)
            addWrite(builder, helper->mAddr, helper->mSize);
        break;
    }
    case Ist_Exit:
        commitRun(builder, NULL);
        break;
    default:
        break;
    }
}

static void addPrologue(Builder* builder)
{
    if (isLimitedToFunction()) {
        // Not only at a return, since an exception or a longjmp also ends a call.
        IRExpr* hasLeft = isBelow(builder, loaded(builder, &limitedFrame), guestRegister(builder, OFFSET_amd64_RSP));
        addCall(builder, leaveLimitingFunction, mkIRExprVec_0())->guard = hasLeft;
    }
    IRExpr* isFull = isBelow(builder, word((HWord)(notedWords + NotedWordsLimit)), loaded(builder, &notedEnd));
    addCall(builder, encodeNoted, mkIRExprVec_0())->guard = isFull;
    beginRun(builder);
}

static void watchReturn(Builder* builder)
{
    IRExpr* stack = guestRegister(builder, OFFSET_amd64_RSP);
    IRExpr* hasLeft = isBelow(builder, loaded(builder, &allocatorFrame), stack);
    addCall(builder, leaveAllocator, mkIRExprVec_2(stack, guestRegister(builder, OFFSET_amd64_RAX)))->guard = hasLeft;
}

IRSB* instrumented(const IRSB* original)
{
    // No statement notes more than a number for the run before it, and a number and an address of its own.
    tl_assert(3 * original->stmts_used < NotedWordsSlack);
    Builder builder = {.block = deepCopyIRSBExceptStmts(original)};
    Int first = 0;
    // What comes before the first instruction is valgrind's own.
    for (; first < original->stmts_used && original->stmts[first]->tag != Ist_IMark; ++first)
        addStmtToIRSB(builder.block, original->stmts[first]);
    addPrologue(&builder);
    for (Int at = first; at < original->stmts_used; ++at) {
        IRStmt* statement = original->stmts[at];
        if (statement->tag == Ist_IMark)
            watchEntry(&builder, original, at, at == first);
        addReferencesOf(&builder, original, at);
        addStmtToIRSB(builder.block, statement);
    }
    commitRun(&builder, NULL);
    if (original->jumpkind == Ijk_Ret)
        watchReturn(&builder);
    return builder.block;
}
