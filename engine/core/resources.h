#pragma once

#include "engine/core/descriptor.h"
#include "engine/core/units.h"

#include <string>

/// What the process may use of the machine. No figure depends on these settings.
namespace cachescope::resources {

/// By default the cores that the process may run on.
unsigned threads();
void setThreads(unsigned count);

/// By default half of the machine's or the container's memory.
Bytes memoryLimit();
void setMemoryLimit(Bytes limit);

/// Bytes that columns hold in memory, and in temporary files.
Bytes memoryInUse();
Bytes spilledBytes();
void noteMemoryChange(std::int64_t bytes);
void noteSpillChange(std::int64_t bytes);

/// How many jobs, each needing `each` bytes, can run at once within the memory limit: from 1 to threads().
unsigned parallelJobs(Bytes each);

/// TMPDIR, or else /var/tmp, since /tmp is often itself in memory.
std::string spillDirectory();
/// A file in spillDirectory() that vanishes however the process ends. If it is not open, errno says why.
Descriptor openNamelessFile();

} // namespace cachescope::resources
