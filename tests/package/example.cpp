#include <cachescope/cachescope.h>

#include <iostream>

int main(int, char** argv)
{
    const cachescope::TraceFile trace(argv[1]);
    for (const char* policy : {"fifo", "lru", "belady"})
        std::cout << policy << ' ' << trace.misses(policy, "3").misses << '\n';
}
