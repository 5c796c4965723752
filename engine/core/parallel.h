#pragma once

#include <cstddef>
#include <functional>

namespace cachescope {

/// Runs `work` on this thread and on `threads` - 1 others, then rethrows the first exception, if any.
void runOnThreads(unsigned threads, const std::function<void()>& work);

/// Calls `work` once for each index below `count`. After an exception no further index starts.
void parallelFor(std::size_t count, unsigned threads, const std::function<void(std::size_t)>& work);

/// Lowers this thread's priority, and that of the threads that it starts.
void giveWayToOtherThreads();

} // namespace cachescope
