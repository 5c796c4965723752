#pragma once

#include "valgrind_core.h"

/// Gives a superblock that also notes its references, and reports the calls that are watched.
IRSB* instrumented(const IRSB* original);
