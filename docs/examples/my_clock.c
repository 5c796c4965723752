// CLOCK as a plugin: cc -O2 -shared -fPIC my_clock.c -o my_clock.so
// clang-format off
#include <cachescope/policy.h>
#include <stdlib.h>

// The keys wait in queue[oldest] to queue[end - 1]. A deleted one leaves a dead entry there, which is skipped later.
typedef struct { size_t oldest, end, room, deadInAll; uint32_t *queue, *dead; char* wasHit; } Clock;

static void* create(const struct CacheScopeCache* cache) {
    const size_t keys = cache->keys;
    Clock* c = calloc(1, sizeof(Clock) + 13 * keys);
    uint32_t* arrays = c ? (uint32_t*)(c + 1) : NULL;
    if (c) *c = (Clock){.room = 2 * keys, .queue = arrays, .dead = arrays + 2 * keys, .wasHit = (char*)(arrays + 3 * keys)};
    return c;
}
static int skips(Clock* c, uint32_t key) {
    const int isDead = c->deadInAll > 0 && c->dead[key] > 0;
    if (isDead) { --c->dead[key]; --c->deadInAll; }
    return isDead;
}
static void hit(void* state, uint32_t key) { ((Clock*)state)->wasHit[key] = 1; }

static void insert(void* state, uint32_t key, uint64_t weight) { // NOLINT: CLOCK ignores the weight
    Clock* c = state;
    if (c->end == c->room) { // Move the live entries to the front.
        for (c->end = 0; c->oldest < c->room; ++c->oldest)
            if (!skips(c, c->queue[c->oldest])) c->queue[c->end++] = c->queue[c->oldest];
        c->oldest = 0;
    }
    c->queue[c->end++] = key;
    c->wasHit[key] = 0;
}
static uint32_t victim(void* state) {
    for (Clock* c = state;;) {
        const uint32_t key = c->queue[c->oldest];
        const int isDead = skips(c, key);
        if (!isDead && !c->wasHit[key]) return key;
        ++c->oldest;
        if (!isDead) insert(c, key, 0);
    }
}
static void leave(void* state, uint32_t key, int evicted) {
    Clock* c = state;
    if (evicted) ++c->oldest; else { ++c->dead[key]; ++c->deadInAll; }
}
const struct CacheScopePolicy cachescope_policy = {
    .version = CACHESCOPE_POLICY_VERSION, .name = "my-clock", .explanation = "FIFO with a second chance.",
    .create = create, .destroy = free, .insert = insert, .hit = hit, .victim = victim, .remove = leave};
