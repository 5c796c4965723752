// CLOCK as a plugin: cc -O2 -shared -fPIC my_clock.c -o my_clock.so
// clang-format off
#include <cachescope/policy.h>
#include <stdlib.h>

// The cached keys form a ring. Key k has node k + 1, and node 0 is the hand: `next` leads from it to the oldest.
typedef struct { uint32_t next, previous, wasHit; } Node;

static void* create(const struct CacheScopeCache* cache) { return calloc((size_t)cache->keys + 1, sizeof(Node)); }
static void hit(void* state, uint32_t key) { ((Node*)state)[key + 1].wasHit = 1; }

static void insert(void* state, uint32_t key, uint64_t weight)
{
    Node* nodes = state;
    nodes[key + 1] = (Node){0, nodes[0].previous, 0};
    nodes[nodes[0].previous].next = key + 1;
    nodes[0].previous = key + 1;
}

static void leave(void* state, uint32_t key, int evicted)
{
    Node* nodes = state;
    nodes[nodes[key + 1].previous].next = nodes[key + 1].next;
    nodes[nodes[key + 1].next].previous = nodes[key + 1].previous;
}

static uint32_t victim(void* state)
{
    const Node* nodes = state;
    while (nodes[nodes[0].next].wasHit) {
        const uint32_t key = nodes[0].next - 1;
        leave(state, key, 0);
        insert(state, key, 0);
    }
    return nodes[0].next - 1;
}

const struct CacheScopePolicy cachescope_policy = {
    .version = CACHESCOPE_POLICY_VERSION, .name = "my-clock", .explanation = "FIFO with a second chance.",
    .create = create, .destroy = free, .insert = insert, .hit = hit, .victim = victim, .remove = leave};
