#pragma once

// CACHESCOPE_HOT_LOOP compiles a function twice, for any x86-64 and for AVX2 with POPCNT, and picks one at start-up.
// Such a function must not throw. The sanitizers are not yet running when the choice is made, so their builds get only
// the plain version.
#if defined(__x86_64__) && defined(__GLIBC__) && !defined(__clang__) && !defined(__SANITIZE_THREAD__)                  \
    && !defined(__SANITIZE_ADDRESS__)
#define CACHESCOPE_HOT_LOOP __attribute__((target_clones("arch=x86-64-v3", "default"), flatten))
#else
#define CACHESCOPE_HOT_LOOP
#endif
