// Its victim is the newest key plus `offset`, which is cached only while that is 0. Macros break it further.

#include <cachescope/policy.h>

#include <stdlib.h>

#ifndef VERSION
#define VERSION CACHESCOPE_POLICY_VERSION
#endif
#ifndef SYMBOL
#define SYMBOL cachescope_policy
#endif
#ifndef VICTIM
#define VICTIM victim
#endif

typedef struct
{
    uint32_t newest, offset;
} State;

static void* create(const struct CacheScopeCache* cache)
{
    State* state = calloc(1, sizeof(State));
    if (state)
        state->offset = (uint32_t)cache->parameters[0];
    return state;
}

static void insert(void* state, uint32_t key, uint64_t weight)
{
    (void)weight;
    ((State*)state)->newest = key;
}
static void hit(void* state, uint32_t key) { }
static uint32_t victim(void* state)
{
    return ((State*)state)->newest + ((State*)state)->offset;
}
static void leave(void* state, uint32_t key, int evicted) { }

static const struct CacheScopeParameter parameters[] = {{"offset", "Added to the victim", 0, 0, 1000}};

const struct CacheScopePolicy SYMBOL = {VERSION, "careless", 0,     create,     free, insert,
                                        hit,     VICTIM,     leave, parameters, 1};
