// An eviction policy of your own: a shared library that defines `cachescope_policy`.
//
//     cc -O2 -shared -fPIC my_policy.c -o my_policy.so
//     cachescope-cli mrc TRACE --plugin my_policy.so
//
// CacheScope knows what is cached and how much room is left; the policy only names victims. Many caches run at once,
// each on one thread, so keep all state in what create() gives. What is declared here keeps working in later releases.

#pragma once

// NOLINTBEGIN: this is C
#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif

#define CACHESCOPE_POLICY_VERSION 1

/// Users set it as NAME:name=value.
struct CacheScopeParameter
{
    const char* name;
    const char* explanation;
    double usual, lowest, highest;
};

/// The cache to simulate. A pointer to it is valid during create() only.
struct CacheScopeCache
{
    /// Every key is below this, so an array can hold what is known of each. Their values mean nothing else.
    uint32_t keys;
    /// In the unit of the weights: keys, or bytes.
    uint64_t capacity;
    uint64_t seed;
    /// In the order in which they are declared.
    const double* parameters;
};

struct CacheScopePolicy
{
    /// CACHESCOPE_POLICY_VERSION
    uint32_t version;
    /// Letters, digits, '-' and '_'.
    const char* name;
    /// One line, or null.
    const char* explanation;

    /// The state of an empty cache, or null if memory has run out.
    void* (*create)(const struct CacheScopeCache* cache);
    void (*destroy)(void* state);
    /// The key has missed, and room has been made. It weighs 1, or its size if the capacity is in bytes.
    void (*insert)(void* state, uint32_t key, uint64_t weight);
    void (*hit)(void* state, uint32_t key);
    /// Names a cached key. remove() follows, unless admission keeps the newcomer out instead.
    uint32_t (*victim)(void* state);
    /// The key leaves. `evicted` is 0 if it was deleted or has expired.
    void (*remove)(void* state, uint32_t key, int evicted);

    const struct CacheScopeParameter* parameters;
    uint32_t parameterCount;
};

__attribute__((visibility("default"))) extern const struct CacheScopePolicy cachescope_policy;

#ifdef __cplusplus
}
#endif
// NOLINTEND
